package portsplit.input.table;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import portsplit.input.Lines;
import portsplit.model.Place;
import portsplit.model.Signal;

/**
 * A ground motion from the PEER database, such as an AT2 file: a few lines of text, the last with
 * the number of samples and their interval, and then the samples, several to a line.
 */
final class PeerRecord {
  private static final String NUMBER = "(\\d*+\\.?+\\d++(?:E[+-]?\\d{1,2})?|\\d++\\.?)";

  /** {@code NPTS= 4000, DT= .0100 SEC}, or {@code 4000 0.0100 NPTS, DT}. */
  private static final Pattern SIZES =
      Pattern.compile(
          "(?im)^\\h*+(?:NPTS\\h*=\\h*(\\d{1,9})[\\h,;]+DT\\h*=\\h*%s(?![\\d,.]\\d)|(\\d{1,9})\\h+%s\\h+NPTS[\\h,]+DT).*"
              .formatted(NUMBER, NUMBER));

  /** In fixed columns, a sample touches the one before with its sign. */
  private static final Pattern SEPARATOR = Pattern.compile("\\s+|(?<=\\d)(?=-\\d?\\.)");

  private static final int HEAD = 4096;

  private PeerRecord() {}

  static boolean recognises(String text) {
    return SIZES.matcher(text).region(0, Math.min(HEAD, text.length())).find();
  }

  static Signal read(Path file, String text, TableChoice choice) {
    if (choice.table() != null || choice.column().isStated() || choice.time().isStated()) {
      throw Place.of(file)
          .error("is a PEER record, which holds one signal; leave out 'name', 'column' and 'time'");
    }
    MatchResult sizes = SIZES.matcher(text).results().findFirst().orElseThrow();
    int group = sizes.group(1) == null ? 3 : 1;
    int count = Integer.parseInt(sizes.group(group));
    var interval = new BigDecimal(sizes.group(group + 1));
    int above = (int) text.chars().limit(sizes.start()).filter(c -> c == '\n').count();
    Place place = Place.of(file, above + 1L);
    if (interval.signum() == 0) {
      throw place.error("DT must be positive, but is 0");
    }
    var lines = new Lines(file, "\n".repeat(above) + text.substring(sizes.end()));
    DoubleStream.Builder samples = DoubleStream.builder();
    int read = 0;
    while (lines.hasNext()) {
      String line = lines.next("samples");
      if (read < count || line.chars().anyMatch(Character::isDigit)) { // else a closing remark
        for (String word : Lines.split(line, SEPARATOR)) {
          samples.add(lines.number(word));
          read++;
        }
      }
    }
    double[] values = samples.build().toArray();
    // Some records fill their last line with zeros.
    if (values.length < count || DoubleStream.of(values).skip(count).anyMatch(x -> x != 0)) {
      throw place.error("NPTS is " + count + ", but " + values.length + " samples follow");
    }
    double[] times =
        IntStream.range(0, values.length)
            .mapToDouble(k -> interval.multiply(BigDecimal.valueOf(k)).doubleValue())
            .toArray();
    return place.blame(() -> Signal.table(times, values));
  }
}
