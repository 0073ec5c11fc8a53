package portsplit.fmi.host;

/**
 * The functions of our own that live beside the FMUs, in the order of src/main/c/bridge/board.h.
 */
public enum BridgeFunction {
  OPEN_LIBRARY("the loading of its binary"),
  CLOSE_LIBRARY("the unloading of its binary"),
  FIND_FUNCTION("the loading of its binary"),
  /** Takes a target, its size and a C string, and returns the string's whole length. */
  COPY_TEXT("the reading of a string that it gave"),
  /** memcpy. */
  COPY_BYTES("the reading of bytes that it gave"),
  /** calloc. */
  ALLOCATE("calloc"),
  /** free. */
  RELEASE("free"),
  /** The logger of FMI 2. */
  LOG_FORMATTED("the logger"),
  /** The logger of FMI 3. */
  LOG_PLAIN("the logger"),
  // Only a host has the rest.
  SAVE_PROCESS("the taking of a snapshot"),
  RESTORE_PROCESS("the return to a snapshot"),
  QUIT("the end of its process");

  /** What an error calls a call of it. */
  final String occasion;

  BridgeFunction(String occasion) {
    this.occasion = occasion;
  }

  /** Where the board has its address. */
  @SuppressWarnings("EnumOrdinal") // the board lists them in this order
  int slot() {
    return CallBoard.SERVICES + Long.BYTES * ordinal();
  }
}
