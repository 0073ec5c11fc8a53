package portsplit.fmi.host;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Calls FMUs in the JVM's process. */
final class OwnProcess implements FmuProcess {
  private static final int CACHE_LINE = 64;

  /** The collector cannot see that native code points into these. */
  private final List<Block> blocks = new ArrayList<>();

  private final Block board;

  /** With {@code guarded}, the floating-point mode is put back after each FMU's calls. */
  OwnProcess(boolean guarded) {
    Bridge.load();
    board = grow(CallBoard.SIZE);
    board.bytes.putInt(CallBoard.GUARDED, guarded ? 1 : 0);
    Bridge.prepare(board.address);
  }

  @Override
  public Block board() {
    return board;
  }

  @Override
  public Block grow(int size) {
    ByteBuffer bytes = ByteBuffer.allocateDirect(size + 2 * CACHE_LINE).alignedSlice(CACHE_LINE);
    var block = new Block(bytes, Bridge.address(bytes));
    blocks.add(block);
    return block;
  }

  @Override
  public int run(int count) {
    return Bridge.run(board.address, count);
  }
}
