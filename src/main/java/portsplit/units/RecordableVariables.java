package portsplit.units;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import portsplit.fmi.description.Encoding;
import portsplit.fmi.description.ScalarVariable;
import portsplit.fmi.instance.ModelInstance;
import portsplit.fmi.instance.VariableAccess;
import portsplit.master.unit.Unit;

/** What can be recorded of an FMU without the port contract, and how it is read. */
final class RecordableVariables {
  final List<ScalarVariable> all = new ArrayList<>();

  /** How many of the first are recorded by default, and how many are matched by {@code *}. */
  final int usual;

  final int listed;

  private final ModelInstance instance;
  private final CoupledVariables coupled;

  /** The values that the unit holds for its inputs. The FMU may not have them yet. */
  private final double[] in;

  RecordableVariables(ModelInstance instance, CoupledVariables coupled, double[] in) {
    this.instance = instance;
    this.coupled = coupled;
    this.in = in;
    Set<String> taken = new HashSet<>();
    coupled.ports.forEach(port -> taken.addAll(List.of(port + ".u", port + ".y")));
    Predicate<ScalarVariable> fresh = scalar -> taken.add(scalar.name());
    Predicate<ScalarVariable> number = scalar -> scalar.type() != ScalarVariable.Type.STRING;
    List<ScalarVariable> scalars = coupled.model.scalars();
    Stream.of(
            scalars.stream().filter(ScalarVariable::output).toList(),
            coupled.inputs,
            coupled.ledger)
        .flatMap(List::stream)
        .map(scaled -> coupled.model.scalar(scaled.name()))
        .filter(number.and(fresh))
        .forEach(all::add);
    usual = all.size();
    scalars.stream()
        .filter(scalar -> !scalar.causality().equals("independent"))
        .filter(number.and(fresh))
        .forEach(all::add);
    // Text is recorded only on request, and * asks for no more of it than the String outputs.
    scalars.stream()
        .filter(scalar -> scalar.output() && scalar.storage().encoding() == Encoding.STRING)
        .filter(fresh)
        .forEach(all::add);
    listed = all.size();
    scalars.stream().filter(number.negate().and(fresh)).forEach(all::add);
  }

  /** See {@link Unit#text}. */
  @Nullable String text(int variable) {
    ScalarVariable scalar = all.get(variable);
    int place = coupled.inputs.indexOf(scalar);
    if (place >= 0) {
      return instance.hasToken(scalar) ? scalar.text(instance.tokens().value(in[place])) : null;
    } else if (scalar.type() == ScalarVariable.Type.STRING || scalar.storage().encoding().wide()) {
      return instance.get(scalar).map(scalar::text).orElse("");
    }
    return null;
  }

  Unit.Probe probe(List<ScalarVariable> chosen) {
    var reading = new VariableAccess(instance, List.of(), chosen);
    // A clock shows its own ticks, and not the signal that triggers it.
    int[] places =
        chosen.stream()
            .mapToInt(
                scalar ->
                    scalar.storage().encoding() == Encoding.CLOCK
                        ? -1
                        : coupled.inputs.indexOf(scalar))
            .toArray();
    int[] tokens =
        IntStream.range(0, places.length).filter(i -> instance.hasToken(chosen.get(i))).toArray();
    return (values, at) -> {
      reading.exchange(ForeignUnit.NOTHING, values, at);
      for (int i = 0; i < places.length; i++) {
        if (places[i] >= 0) {
          values[at + i] = chosen.get(i).type().nearest(in[places[i]]);
        }
      }
      for (int i : tokens) {
        values[at + i] = chosen.get(i).number(instance.tokens().value(values[at + i]));
      }
    };
  }
}
