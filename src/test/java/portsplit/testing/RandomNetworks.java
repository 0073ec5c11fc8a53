package portsplit.testing;

import java.util.Random;

/** Random passive networks, for the properties of a scheme. */
public final class RandomNetworks {
  private RandomNetworks() {}

  /** Two chains and a spring in a ring; with loss, also a matrix unit and a damper. */
  public static DenseSystem of(Random random, boolean lossy, int masses) {
    var system =
        new DenseSystem()
            .unit("a", DenseUnit.randomChain(random, masses, lossy, true), 1)
            .unit("b", DenseUnit.randomChain(random, random.nextInt(1, 5), lossy, false), 1)
            .unit("s", DenseUnit.spring(Math.pow(10, random.nextDouble(0, 3))), 1)
            .couple("a.spring", "b.head", 1)
            .couple("s.head", "b.tail", 1)
            .couple("s.tail", "a.tail", random.nextDouble(0.5, 2));
    if (lossy) {
      system
          .unit("m", DenseUnit.random(random, 6, 2, 0.6, random.nextInt(3, 7)), 1)
          .couple("m.port1", "b.head", random.nextDouble(-1, 1))
          .damper("m.port2", "a.head", random.nextDouble(3));
    }
    return system;
  }
}
