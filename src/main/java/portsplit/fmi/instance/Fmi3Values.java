package portsplit.fmi.instance;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.host.Block;
import portsplit.fmi.host.Call;

/** Some variables of FMI 3 in memory, with the calls that set or get them: one for each type. */
final class Fmi3Values {
  final List<Call> calls = new ArrayList<>();

  /**
   * For each variable: where it stands in the caller's list, its type's memory, and its place
   * there.
   */
  private final int[] positions;

  private final ScalarVariable[] variables;
  private final ByteBuffer[] memories;
  private final int[] places;

  /** Takes the chosen variables of the list. The verb is "Set" or "Get". */
  Fmi3Values(
      Fmi3Instance instance,
      String verb,
      List<ScalarVariable> all,
      Predicate<ScalarVariable> chosen) {
    positions = IntStream.range(0, all.size()).filter(i -> chosen.test(all.get(i))).toArray();
    variables = Arrays.stream(positions).mapToObj(all::get).toArray(ScalarVariable[]::new);
    memories = new ByteBuffer[positions.length];
    places = new int[positions.length];
    Arrays.stream(variables)
        .map(variable -> variable.storage().encoding())
        .distinct()
        .forEach(encoding -> arrange(instance, verb, encoding));
  }

  /** An array travels as a whole, so its other elements are there too. */
  private void arrange(Fmi3Instance instance, String verb, Encoding encoding) {
    Map<Integer, Integer> firsts = new LinkedHashMap<>();
    List<ScalarVariable> arrays = new ArrayList<>();
    int count = 0;
    for (ScalarVariable variable : variables) {
      if (variable.storage().encoding() == encoding
          && firsts.putIfAbsent(variable.reference(), count) == null) {
        count += variable.storage().length();
        arrays.add(variable);
      }
    }
    Block block = instance.guest.queue.memory.allocate(count * encoding.bytes);
    calls.add(
        instance.bind(
            verb + encoding.tag, ScalarVariable.references(arrays), arrays.size(), block, count));
    for (int i = 0; i < variables.length; i++) {
      Integer first = firsts.get(variables[i].reference());
      if (first != null) {
        memories[i] = block.bytes;
        places[i] = first + variables[i].storage().element();
      }
    }
    int place = 0;
    for (ScalarVariable array : arrays) {
      int length = array.storage().length();
      for (int k = 0; verb.equals("Set") && length > 1 && k < length; k++) {
        encoding.write(block.bytes, place + k, instance.array(array)[k]);
      }
      place += length;
    }
  }

  void write(double[] values) {
    for (int i = 0; i < positions.length; i++) {
      variables[i].storage().encoding().write(memories[i], places[i], values[positions[i]]);
    }
  }

  private double value(int i) {
    return variables[i].storage().encoding().read(memories[i], places[i]);
  }

  void read(double[] values, int at) {
    for (int i = 0; i < positions.length; i++) {
      values[at + positions[i]] = variables[i].scale() * value(i);
    }
  }

  /** Whether these and the same variables in other memory differ. */
  boolean differ(Fmi3Values others) {
    for (int i = 0; i < positions.length; i++) {
      if (value(i) != others.value(i)) {
        return true;
      }
    }
    return false;
  }
}
