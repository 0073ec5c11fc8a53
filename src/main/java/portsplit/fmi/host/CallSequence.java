package portsplit.fmi.host;

import java.util.List;
import portsplit.model.Numbers;
import portsplit.model.RunException;

/**
 * Calls on one guest that are written once and made any number of times, in order, until one
 * returns neither OK nor a warning. What varies stands in the blocks to which their arguments
 * point, so making them allocates nothing.
 */
public final class CallSequence {
  final Guest guest;
  final long address;

  /** Whether it is in the queue. */
  public boolean waiting;

  /** Whether its owner will ask how it went, so that its failure does not hold up the queue. */
  boolean watched;

  /** The time at which it begins a step; NaN if it takes none. */
  public double time = Double.NaN;

  /** After a failure: the index of the call, and its status, which is else 0. */
  int stoppedAt;

  public int status;

  private final Block block;
  private final List<Call> calls;
  private final Block[] copies = new Block[Call.MOST_ARGUMENTS];

  CallSequence(Guest guest, List<Call> calls, NativeArena arena) {
    this.guest = guest;
    this.calls = calls;
    int size = 3 * Long.BYTES;
    for (Call call : calls) {
      size += call.size();
    }
    block = arena.allocate(size);
    address = block.address;
    block.bytes.putLong(guest.address).putLong(0).putLong(calls.size());
    for (Call call : calls) {
      call.write(block.bytes, arena, copies);
    }
  }

  /** Names the block whose start changes each time, which a host then fetches early. */
  public CallSequence touching(Block values) {
    block.bytes.putLong(Long.BYTES, values.address);
    return this;
  }

  /** Of a lone call: gives its arrays what the function has left in their copies. */
  void copyBack() {
    List<Object> arguments = calls.get(0).arguments();
    for (int i = 0; i < arguments.size(); i++) {
      NativeArena.copyBack(copies[i], arguments.get(i));
    }
  }

  String name(int call) {
    return calls.get(Math.min(call, calls.size() - 1)).name();
  }

  /** Whether the call that failed is this one, and was discarded. */
  public boolean discarded(String function) {
    return status == Guest.DISCARD && name(stoppedAt).equals(function);
  }

  public RunException failure() {
    return guest.failure(name(stoppedAt), status, at(time));
  }

  public static String at(double time) {
    return Double.isNaN(time) ? "" : " at t = " + Numbers.text(time) + " s";
  }
}
