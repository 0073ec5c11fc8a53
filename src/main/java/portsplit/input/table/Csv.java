package portsplit.input.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import portsplit.input.Numeral;
import portsplit.model.InputException;
import portsplit.model.Place;

/** Splits a delimited text file into rows of cells, with the separator that fits it. */
final class Csv {
  /** A comma may also be a decimal mark, and a space may be padding, so they lose ties. */
  private static final String SEPARATORS = "\t;|, ";

  private static final Pattern DECLARATION = Pattern.compile("(?i)\\s*\"?sep=(.)\"?[,;\t ]*\n");
  private static final Pattern FAILED_FORMULA = Pattern.compile("#N/A|#NV|#[A-Z/0]+[!?]|#{4,}");
  private static final int SNIFFED_LINES = 1000;

  private final Path file;
  private final String text;
  private final char separator;

  /** Its cells are trimmed, and the last is not empty. */
  record Row(long line, List<String> cells) {
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }

    /** A timestamp counts beside one number, unless words come first, as in a title. */
    long numbers() {
      long plain = cells.stream().filter(cell -> Numeral.parse(cell) != null).count();
      if (plain != 1 || cells.stream().allMatch(cell -> Timestamp.parse(cell) == null)) {
        return plain;
      }
      String first = cells.stream().filter(cell -> !cell.isEmpty()).findFirst().orElse("");
      return Numeral.parse(first) == null && Timestamp.parse(first) == null ? 1 : 2;
    }

    boolean stampedAt(int column) {
      return Timestamp.parse(cell(column)) != null;
    }

    boolean isComment() {
      String first = cells.get(0);
      return first.startsWith("%")
          || (first.startsWith("#")
              && !(cells.size() > 1 && FAILED_FORMULA.matcher(first).matches()));
    }
  }

  Csv(Path file, String whole) {
    this.file = file;
    String content = whole;
    Matcher declared = DECLARATION.matcher(content);
    if (declared.lookingAt() && !declared.group(1).equals("\"")) {
      separator = declared.group(1).charAt(0);
      content = declared.group().replaceAll("[^\n]", "") + content.substring(declared.end());
    } else {
      separator = sniff(file, content);
    }
    // The parser sees a quote only right after a separator.
    text = separator == ' ' ? content : content.replace(separator + " \"", separator + "\"");
  }

  char separator() {
    return separator;
  }

  /** Whether a row's first cell stands in quotes. */
  boolean startsQuoted(Row row) {
    return text.lines().skip(row.line() - 1).findFirst().orElse("").startsWith("\"");
  }

  /** The rows that are not empty. */
  Stream<Row> rows() {
    return rows(file, text, separator);
  }

  /** The separator that yields the most rows of numbers, or else the first that occurs at all. */
  private static char sniff(Path file, String text) {
    String start = String.join("\n", text.lines().limit(SNIFFED_LINES).toList()).replace("\"", "");
    char best =
        (char) SEPARATORS.chars().filter(c -> start.indexOf(c) >= 0).findFirst().orElse(',');
    long most = 0;
    for (int k = 0; k < SEPARATORS.length(); k++) {
      long count =
          rows(file, start, SEPARATORS.charAt(k)).filter(row -> row.numbers() >= 2).count();
      if (count > most) {
        best = SEPARATORS.charAt(k);
        most = count;
      }
    }
    return best;
  }

  private static Stream<Row> rows(Path file, String text, char separator) {
    var records =
        CsvReader.builder()
            .fieldSeparator(separator)
            .commentCharacter('\0')
            .ofCsvRecord(text)
            .iterator();
    return Stream.generate(
            () -> {
              try {
                return records.hasNext() ? records.next() : null;
              } catch (CsvParseException e) {
                throw new InputException(Place.of(file).says("has a row too long for a table"), e);
              }
            })
        .takeWhile(record -> record != null)
        .map(record -> row(file, record, separator))
        .filter(row -> !row.cells.isEmpty());
  }

  private static Row row(Path file, CsvRecord record, char separator) {
    var cells = new ArrayList<String>();
    for (String field : record.getFields()) {
      // An open quote would swallow the rows after it without a trace.
      if (field.contains("\n")
          && field.lines().skip(1).anyMatch(line -> holdsNumbers(line, separator))) {
        throw Place.of(file, record.getStartingLineNumber()).error("a quote is not closed");
      }
      String cell = trim(field);
      int last = cells.size() - 1;
      if (separator == ' ' && last >= 0 && isUnit(cell) && takesUnit(cells.get(last))) {
        cells.set(last, cells.get(last) + " " + cell);
      } else if (separator != ' ' || !cell.isEmpty()) {
        cells.add(cell);
      }
    }
    while (!cells.isEmpty() && cells.get(cells.size() - 1).isEmpty()) {
      cells.remove(cells.size() - 1);
    }
    return new Row(record.getStartingLineNumber(), cells);
  }

  private static boolean isUnit(String cell) {
    return cell.startsWith("[") || cell.startsWith("(");
  }

  /** A heading does, but not a unit in a row of units, nor the mark of a comment. */
  private static boolean takesUnit(String cell) {
    return !isUnit(cell) && cell.chars().anyMatch(Character::isLetter);
  }

  private static boolean holdsNumbers(String line, char separator) {
    String[] cells = line.split(Pattern.quote(String.valueOf(separator)), -1);
    return new Row(0, Stream.of(cells).map(Csv::trim).toList()).numbers() >= 2;
  }

  /** Also drops quotes that padding hid from the parser. */
  private static String trim(String field) {
    int start = 0;
    int end = field.length();
    while (start < end && isPadding(field.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(field.charAt(end - 1))) {
      end--;
    }
    return field.substring(start, end);
  }

  private static boolean isPadding(char c) {
    return c == '"'
        || c <= ' '
        || Character.isSpaceChar(c)
        || Character.getType(c) == Character.FORMAT;
  }
}
