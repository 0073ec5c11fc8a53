package portsplit.master.unit;

import java.util.EnumSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What a unit offers beyond a step with its inputs held.
 *
 * @param moments how many it follows of each input, {@code u(t) = Σ u_k P_k}, and gives of each
 *     output, {@code ȳ_k = 1/h ∫ P_k y dt}; a held input is one moment
 * @param response null unless it is known in advance
 * @param bound null unless the error of a step can be bounded in advance
 */
public record Capabilities(
    int moments, Set<Trait> traits, @Nullable LinearResponse response, @Nullable ErrorBound bound) {
  public static final Capabilities NONE = new Capabilities(1, Set.of(), null, null);

  /** What a unit has or lacks. */
  public enum Trait {
    /** It cannot create energy, and its ledger is exact to round-off. */
    PASSIVE,
    /** A splitting scheme may take it apart into kicks and free advances. */
    KICKS,
    /** It can attempt a step any number of times. */
    REPEATS,
    /** Its outputs or variables may depend on its inputs at the same instant. */
    FEEDTHROUGH
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  public Capabilities with(Trait trait) {
    return with(trait, true);
  }

  /** These, and the trait if the unit has it. */
  public Capabilities with(Trait trait, boolean has) {
    Set<Trait> all = EnumSet.of(trait);
    all.addAll(traits);
    return has ? new Capabilities(moments, all, response, bound) : this;
  }

  public Capabilities without(Trait trait) {
    Set<Trait> rest = traits.stream().filter(own -> own != trait).collect(Collectors.toSet());
    return new Capabilities(moments, rest, response, bound);
  }

  public Capabilities withMoments(int count) {
    return new Capabilities(count, traits, response, bound);
  }

  public Capabilities with(LinearResponse known) {
    return new Capabilities(moments, traits, known, bound);
  }

  public Capabilities withBound(ErrorBound known) {
    return new Capabilities(moments, traits, response, known);
  }
}
