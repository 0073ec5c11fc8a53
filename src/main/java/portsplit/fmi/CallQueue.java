package portsplit.fmi;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Exchanges that wait to be made in one native call. One thread uses a queue at a time. */
public final class CallQueue {
  private static final int CAPACITY = 64;

  private final NativeExchange[] waiting = new NativeExchange[CAPACITY];
  private final ByteBuffer addresses = NativeExchange.allocate(CAPACITY * Long.BYTES);
  private final long address = NativeExchange.address(addresses);
  private int count;

  void add(NativeExchange exchange) {
    if (count == CAPACITY) {
      flush();
    }
    if (waiting[count] != exchange) {
      waiting[count] = exchange;
      addresses.putLong(count * Long.BYTES, exchange.address);
    }
    count++;
  }

  /** Makes the calls in order, and stops at one that fails. Returns its exchange, or null. */
  @Nullable NativeExchange attempt() {
    int asked = count;
    count = 0;
    int done = Bridge.run(address, asked);
    for (int i = 0; i < asked; i++) {
      waiting[i].waiting = false;
    }
    return done < asked ? waiting[done] : null;
  }

  /** Forgets what waits: after a failure, its instances are about to be freed. */
  void drop() {
    count = 0;
  }

  void flush() {
    NativeExchange failed = count == 0 ? null : attempt();
    if (failed != null) {
      throw failed.failure();
    }
  }
}
