package portsplit.study;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import portsplit.model.InputException;

/** Part {@code number} of {@code count}, from 1. Cases are dealt in turn, to even out the work. */
public record Shard(int number, int count) {
  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("([0-9]{1,9})/([0-9]{1,9})").matcher(text);
    if (parts.matches()) {
      var shard = new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)));
      if (shard.number >= 1 && shard.number <= shard.count) {
        return shard;
      }
    }
    throw new InputException("--shard " + text + ": expected I/N with I from 1 to N, such as 3/8");
  }

  int[] cases(int all) {
    return IntStream.iterate(number - 1, index -> index < all, index -> index + count).toArray();
  }
}
