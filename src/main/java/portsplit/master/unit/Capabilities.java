package portsplit.master.unit;

import java.util.EnumSet;
import java.util.List;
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
 * @param equations null unless the master is to integrate them
 */
public record Capabilities(
    int moments,
    Set<Trait> traits,
    @Nullable LinearResponse response,
    @Nullable ErrorBound bound,
    @Nullable Equations equations) {
  public static final Capabilities NONE = new Capabilities(1, Set.of(), null, null, null);

  /** What a unit has or lacks. */
  public enum Trait {
    /** It cannot create energy, and its ledger is exact to round-off. */
    PASSIVE,
    /** A splitting scheme may take it apart into kicks and free advances. */
    KICKS,
    /** It also takes a kick between any two of its steps. */
    IMPACTS,
    /** It can attempt a step any number of times. */
    REPEATS,
    /** Its outputs or variables may depend on its inputs at the same instant. */
    FEEDTHROUGH,
    /** The inputs of an instant may cause an event in it. It also has feedthrough. */
    EVENTS,
    /** It may meet an event within a step, at a time that is not known before. */
    INTERRUPTS,
    /** It takes its moments as stairs, which limits the order to 4. */
    STAIRS;

    public boolean inAny(List<? extends Unit> units) {
      return units.stream().anyMatch(unit -> unit.capabilities().has(this));
    }
  }

  public boolean has(Trait trait) {
    return traits.contains(trait);
  }

  /** Whether error control integrates it in one system with all others of which this holds. */
  public boolean joins() {
    return equations != null && has(Trait.REPEATS);
  }

  public Capabilities with(Trait trait) {
    return with(trait, true);
  }

  /** These, and the trait if the unit has it. */
  public Capabilities with(Trait trait, boolean has) {
    Set<Trait> all = EnumSet.of(trait);
    all.addAll(traits);
    return has ? new Capabilities(moments, all, response, bound, equations) : this;
  }

  public Capabilities without(Trait trait) {
    Set<Trait> rest = traits.stream().filter(own -> own != trait).collect(Collectors.toSet());
    return new Capabilities(moments, rest, response, bound, equations);
  }

  public Capabilities withMoments(int count) {
    return new Capabilities(count, traits, response, bound, equations);
  }

  public Capabilities with(LinearResponse known) {
    return new Capabilities(moments, traits, known, bound, equations);
  }

  public Capabilities withBound(ErrorBound known) {
    return new Capabilities(moments, traits, response, known, equations);
  }

  public Capabilities with(Equations own) {
    return new Capabilities(moments, traits, response, bound, own);
  }
}
