package portsplit.model;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.ejml.data.DMatrix;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.jspecify.annotations.Nullable;
import portsplit.algebra.Entries;
import portsplit.algebra.MatrixProduct;
import portsplit.algebra.Sparse;

/**
 * A model given by its matrices: J, R, Q and B, or a descriptor or second-order form. Its states
 * are {@code x[1]}, {@code x[2]}, ..., or in second order {@code q[i]} and {@code v[i]}.
 */
public final class Matrices implements Model {
  private final Supplier<DMatrixSparseCSC> j;
  private final Supplier<DMatrixSparseCSC> r;
  private final Supplier<DMatrixSparseCSC> q;
  private final DMatrixSparseCSC b;
  private final List<Variable> states;
  private final List<Port> ports;
  private final List<String> notes;
  private final @Nullable Descriptor descriptor;
  private final @Nullable Structure structure;
  private @Nullable Pencil pencil;
  private @Nullable DMatrixSparseCSC a;

  /**
   * What a descriptor form has besides J, R, Q and B.
   *
   * @param feedthrough {@code S + N}
   * @param secondOrder whether the second half of the states are the rates of the first
   * @param given the state-space model that it stands for, if any; J, R, B and P are its parts
   * @param whyMeasured why it has no guarantee, as a clause about the unit; empty if it has one
   */
  @Internal
  public record Descriptor(
      DMatrixSparseCSC e,
      DMatrixSparseCSC p,
      DMatrixSparseCSC feedthrough,
      boolean secondOrder,
      @Nullable StateSpace given,
      String whyMeasured) {
    public Descriptor(
        DMatrixSparseCSC e, DMatrixSparseCSC p, DMatrixSparseCSC feedthrough, boolean secondOrder) {
      this(e, p, feedthrough, secondOrder, null, "");
    }

    /** The same, for a model that may lack the guarantee. */
    public Descriptor measured(String why) {
      return new Descriptor(e, p, feedthrough, secondOrder, given, why);
    }
  }

  private Matrices(
      DMatrixSparseCSC j,
      DMatrixSparseCSC r,
      DMatrixSparseCSC q,
      DMatrixSparseCSC b,
      List<Variable> states,
      List<Port> ports) {
    this.j = () -> j;
    this.r = () -> r;
    this.q = () -> q;
    this.b = b;
    this.states = states;
    this.ports = ports;
    notes = List.of();
    descriptor = null;
    structure = null;
  }

  Matrices(Structure structure, List<Port> ports, List<String> notes) {
    j = () -> structure.firstOrder().j();
    r = structure::resistance;
    q = () -> structure.firstOrder().q();
    b = structure.inputs();
    states = structure.states();
    this.ports = ports;
    this.notes = notes;
    descriptor = null;
    this.structure = structure;
  }

  private Matrices(
      Matrices other, @Nullable Descriptor descriptor, List<Port> ports, List<String> notes) {
    j = other.j;
    r = other.r;
    q = other.q;
    a = other.a;
    b = other.b;
    states = other.states;
    structure = other.structure;
    this.descriptor = descriptor;
    this.ports = ports;
    this.notes = notes;
    pencil = Objects.equals(descriptor, other.descriptor) ? other.pencil : null;
  }

  /**
   * A model from copies of dense or sparse matrices, with a port {@code port1}, {@code port2}, ...
   * for each column of B. Defects as small as rounding to five digits are repaired.
   *
   * @param j skew-symmetric
   * @param r symmetric and positive semi-definite; null for zero
   * @param q symmetric and positive semi-definite, and possibly singular; null for the identity
   * @throws InputException if the matrices are not port-Hamiltonian; it names the entry at fault
   */
  public static Matrices of(DMatrix j, @Nullable DMatrix r, @Nullable DMatrix q, DMatrix b) {
    return Forms.firstOrder(j, r, q, b, Forms.Extras.NONE, List.of());
  }

  /**
   * The structure {@code M q'' + D q' + K q = B u}, {@code y = Bᵀ q'}. M, D and K are symmetric and
   * positive semi-definite, so nodes may lack mass and bodies may be free. D may also have a skew,
   * gyroscopic part. All else is as in {@link #of}.
   *
   * @param d null for zero
   */
  public static Matrices secondOrder(DMatrix m, @Nullable DMatrix d, DMatrix k, DMatrix b) {
    return Forms.secondOrder(
        m, new Forms.Damping("D", d, null, Forms.Rayleigh.NONE), k, b, List.of());
  }

  /**
   * {@code E x' = (J - R) Q x + B u}, with the energy {@code ½ xᵀ Eᵀ Q x}. E may be singular. All
   * else is as in {@link #of}.
   */
  public static Matrices descriptor(
      DMatrix e, DMatrix j, @Nullable DMatrix r, @Nullable DMatrix q, DMatrix b) {
    return Forms.firstOrder(j, r, q, b, new Forms.Extras(e, null, null, null), List.of());
  }

  /**
   * {@code E x' = A x + B u}, {@code y = C x + D u}. Port k has column k of B and row k of C, or
   * only one of them if their numbers differ. If the model is passive and its energy can be found,
   * it gets the guarantee; else it runs as measured. Nothing is repaired.
   *
   * @param d null for zero
   * @param e null for the identity; it may be singular
   */
  public static Matrices stateSpace(
      DMatrix a, DMatrix b, DMatrix c, @Nullable DMatrix d, @Nullable DMatrix e) {
    return StateSpaceForm.of(a, b, c, d, e, List.of());
  }

  /**
   * This first-order model with the input matrix {@code B - P} and the output {@code y = (B + P)ᵀ Q
   * x + (S + N) u}. {@code [R P; Pᵀ S]} is positive semi-definite and N is skew. Null is zero.
   */
  public Matrices feedthrough(@Nullable DMatrix p, @Nullable DMatrix s, @Nullable DMatrix n) {
    if (secondOrder()) {
      throw new InputException("a second-order model has no P, S or N");
    } else if (given().isPresent()) {
      throw new InputException("a state-space model has no P, S or N; its feedthrough is D");
    }
    List<String> names = ports.stream().map(Port::name).toList();
    Matrices fed = Forms.firstOrder(j(), r(), q(), b, new Forms.Extras(e(), p, s, n), names);
    return new Matrices(
        fed, fed.descriptor, ports, Stream.concat(notes.stream(), fed.notes.stream()).toList());
  }

  /** Takes over matrices that have the port-Hamiltonian structure by construction. */
  @Internal
  public static Matrices trusted(
      DMatrixSparseCSC j,
      DMatrixSparseCSC r,
      DMatrixSparseCSC q,
      DMatrixSparseCSC b,
      List<Variable> states,
      List<Port> ports) {
    return new Matrices(j, r, q, b, states, ports);
  }

  /** This model in descriptor form, on trust. It stays plain if that adds nothing. */
  @Internal
  public Matrices with(Descriptor more) {
    boolean plain =
        !more.secondOrder
            && more.given == null
            && more.whyMeasured.isEmpty()
            && more.p.nz_length + more.feedthrough.nz_length == 0
            && Sparse.isIdentity(more.e);
    return new Matrices(this, plain ? null : more, ports, notes);
  }

  @Internal
  public Matrices noting(String note) {
    return new Matrices(
        this, descriptor, ports, Stream.concat(notes.stream(), Stream.of(note)).toList());
  }

  /** A sentence for each repair that {@link #of} made, and for what its reader noticed. */
  @Internal
  public List<String> notes() {
    return notes;
  }

  @Internal
  public DMatrixSparseCSC j() {
    return j.get();
  }

  @Internal
  public DMatrixSparseCSC r() {
    return r.get();
  }

  @Internal
  public DMatrixSparseCSC q() {
    return q.get();
  }

  /** B as it was given. */
  @Internal
  public DMatrixSparseCSC b() {
    return b;
  }

  @Internal
  public DMatrixSparseCSC e() {
    if (structure != null) {
      return structure.firstOrder().e();
    }
    return descriptor == null ? CommonOps_DSCC.identity(b.numRows) : descriptor.e;
  }

  @Internal
  public DMatrixSparseCSC p() {
    return descriptor == null ? new DMatrixSparseCSC(b.numRows, b.numCols) : descriptor.p;
  }

  /** {@code Eᵀ Q}, the matrix of the energy. */
  @Internal
  public DMatrixSparseCSC h() {
    return plain() ? q() : Sparse.product(Sparse.transposed(e()), q());
  }

  /** {@code S + N}. */
  @Internal
  public DMatrixSparseCSC feedthrough() {
    return descriptor == null ? new DMatrixSparseCSC(b.numCols, b.numCols) : descriptor.feedthrough;
  }

  /** {@code [R P; Pᵀ S]}. */
  DMatrixSparseCSC dissipation() {
    return dissipation(
        r(), p(), Sparse.sum(0.5, feedthrough(), 0.5, Sparse.transposed(feedthrough())));
  }

  static DMatrixSparseCSC dissipation(DMatrixSparseCSC r, DMatrixSparseCSC p, DMatrixSparseCSC s) {
    int n = r.numRows;
    var all = new Entries(n + s.numRows, n + s.numRows);
    all.add(0, 0, 1, r);
    all.add(0, n, 1, p);
    all.add(n, 0, 1, Sparse.transposed(p));
    all.add(n, n, 1, s);
    return all.matrix();
  }

  @Internal
  @Override
  public boolean plain() {
    return descriptor == null && structure == null;
  }

  @Internal
  public boolean secondOrder() {
    return structure != null || (descriptor != null && descriptor.secondOrder);
  }

  Optional<Structure> structure() {
    return Optional.ofNullable(structure);
  }

  /** Another structure, with this model's ports and notes. */
  Matrices of(Structure other) {
    return new Matrices(other, ports, notes);
  }

  /** This second-order model with these options, which have been checked. */
  @Internal
  public Matrices with(Structure.Options options) {
    return of(new Structure(structure().orElseThrow(), options));
  }

  /** The state-space model that it was made of, if any. */
  @Internal
  public Optional<StateSpace> given() {
    return Optional.ofNullable(descriptor == null ? null : descriptor.given);
  }

  /** Its equations, with an input and an output for each port. */
  @Internal
  public StateSpace equations() {
    return given()
        .map(StateSpace::squared)
        .orElseGet(
            () ->
                new StateSpace(
                    e(),
                    a(),
                    Sparse.sum(1, b, -1, p()),
                    Sparse.transposed(
                        Sparse.product(Sparse.transposed(q()), Sparse.sum(1, b, 1, p()))),
                    feedthrough()));
  }

  @Internal
  @Override
  public String whyMeasured() {
    return descriptor == null ? "" : descriptor.whyMeasured;
  }

  /** This model as the solvers step it. */
  @Internal
  public synchronized Pencil pencil() {
    if (pencil == null) {
      pencil = new Pencil(this);
    }
    return pencil;
  }

  @Internal
  @Override
  public DMatrixSparseCSC inputMatrix() {
    return plain() ? b : pencil().b;
  }

  /** {@code Q B}: its columns give the outputs. */
  @Internal
  public DMatrixSparseCSC qb() {
    return CommonOps_DSCC.mult(q(), b, null);
  }

  /** {@code A = (J - R) Q}. */
  @Internal
  public synchronized DMatrixSparseCSC a() {
    if (a == null) {
      a =
          given()
              .map(StateSpace::a)
              .orElseGet(() -> MatrixProduct.of(Sparse.sum(1, j(), -1, r()), q()));
    }
    return a;
  }

  @Internal
  @Override
  public List<Variable> states() {
    return states;
  }

  @Internal
  @Override
  public List<Port> ports() {
    return ports;
  }

  /** This model with other names for its ports, one for each column of B. */
  public Matrices ports(String... names) {
    if (names.length != ports.size()) {
      throw new InputException(
          "ports needs one name for each column of B: expected %s, but got %s"
              .formatted(ports.size(), names.length));
    }
    var seen = new HashSet<String>();
    var renamed = new ArrayList<Port>();
    for (Port port : ports) {
      String name = Names.port(names[renamed.size()]);
      if (!seen.add(name)) {
        throw new InputException("two ports are named '" + name + "'");
      }
      renamed.add(new Port(name, port.inputUnit(), port.outputUnit()));
    }
    return new Matrices(this, descriptor, List.copyOf(renamed), notes);
  }

  /**
   * This model with what one port takes. That gives the port its physical units, and its connector
   * in a Modelica package.
   */
  public Matrices takes(String port, Quantity input) {
    List<String> names = ports.stream().map(Port::name).toList();
    if (!names.contains(port)) {
      throw new InputException(Names.unknown("port", port, names));
    }
    var changed = new ArrayList<>(ports);
    changed.set(names.indexOf(port), input.port(port));
    return new Matrices(this, descriptor, List.copyOf(changed), notes);
  }

  @Internal
  @Override
  public Matrices matrices() {
    return this;
  }
}
