package portsplit.fmi.host;

/** The layout of src/main/c/bridge/board.h: the memory through which FMUs are called. */
final class CallBoard {
  static final int MOST_SEQUENCES = 64;
  static final int OUTPUT_BYTES = 4096;
  static final int MESSAGE_COUNT = 32;
  static final int MESSAGE_BYTES = 4096;
  static final int GUEST_BYTES = 40;

  // Instead of the position of a call, which is 256 times its sequence's index plus its own.
  static final int NOWHERE = -1;
  static final int PENDING = -2;
  static final int GONE = -3;

  // Offsets in bytes.
  static final int MASTER_TURN = 0;
  static final int RESULT = 40;
  static final int LOGGED = 48;
  static final int SPIN_NANOSECONDS = 52;
  static final int GUARDED = 56;
  static final int PRESENT = 128;
  static final int SELF = 256;
  static final int ENDING = 264;
  static final int IN_THREAD = 276;
  static final int PRINTED = 280;
  static final int SERVICES = 384;
  static final int QUEUE = 512;
  static final int OUTPUT = 1024;
  static final int MESSAGES = OUTPUT + OUTPUT_BYTES;
  static final int SIZE = MESSAGES + MESSAGE_COUNT * MESSAGE_BYTES;

  // Offsets in a message.
  static final int MESSAGE_STATUS = 8;
  static final int MESSAGE_NUMBER = 12;
  static final int MESSAGE_TEXT = 16;

  private CallBoard() {}
}
