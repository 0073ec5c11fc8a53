package portsplit.fmi.host;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Memory that FMUs see at this address, in whichever process they are. It begins as zeros. */
public final class Block {
  public final ByteBuffer bytes;
  public final long address;

  Block(ByteBuffer bytes, long address) {
    this.bytes = bytes.order(ByteOrder.nativeOrder());
    this.address = address;
  }

  public Block slice(int offset, int size) {
    return new Block(bytes.slice(offset, size), address + offset);
  }

  /** The double at this offset, as an argument: a call passes what stands there when it is made. */
  public Call.Real real(int offset) {
    return new Call.Real(address + offset);
  }

  /** The C string at this offset, cut off after so many bytes. */
  String text(int offset, int room) {
    int length = 0;
    while (length < room && bytes.get(offset + length) != 0) {
      length++;
    }
    byte[] text = new byte[length];
    bytes.get(offset, text);
    return new String(text, StandardCharsets.UTF_8);
  }
}
