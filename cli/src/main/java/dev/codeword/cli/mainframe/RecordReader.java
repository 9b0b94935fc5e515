package dev.codeword.cli.mainframe;

import dev.codeword.cli.format.RowReader;
import dev.codeword.cli.io.CommandException;
import dev.codeword.cli.io.Input;
import dev.codeword.cursor.RowSink;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/** Turns the records of one input into rows. */
final class RecordReader implements RowReader {
  private final Input input;
  private final RecordFormat format;
  private final FieldEncoder[] fields;
  private final byte[] key;

  /** The key of a variable record without fields, whose length varies too. */
  private final KeyEncoder data;

  private ByteBuffer buffer = ByteBuffer.allocate(0);
  private final int bufferBytes;
  private byte[] padded = {};
  private long reservedBytes;
  private long records;
  private int length;

  RecordReader(Input input, RecordFormat format, int bufferBytes) {
    this.input = input;
    this.format = format;
    this.bufferBytes = bufferBytes;
    fields =
        format.fields.stream()
            .map(field -> new FieldEncoder(field, format.reverse))
            .toArray(FieldEncoder[]::new);
    key = new byte[format.keyLength];
    Column column = Column.bytes("data");
    data = new KeyEncoder(KeySchema.of(format.reverse ? column.descending() : column));
  }

  @Override
  public boolean read(RowSink sink) {
    records++;
    if (!findRecord()) {
      return false;
    }
    byte[] bytes = buffer.array();
    int offset = buffer.position();
    buffer.position(offset + length);
    if (fields.length == 0) {
      data.reset().putBytes(bytes, offset + Descriptor.BYTES, length - Descriptor.BYTES);
      sink.add(data.array(), 0, data.length(), bytes, offset, length);
      return true;
    }
    if (length < format.reach) {
      encodeKey(pad(bytes, offset), 0);
    } else {
      encodeKey(bytes, offset);
    }
    sink.add(key, 0, key.length, bytes, offset, length);
    return true;
  }

  private void encodeKey(byte[] bytes, int offset) {
    int at = 0;
    for (FieldEncoder field : fields) {
      if (!field.encode(bytes, offset, key, at)) {
        throw new CommandException(position() + ", " + field.complaint(bytes, offset));
      }
      at += field.length();
    }
  }

  private byte[] pad(byte[] bytes, int offset) {
    if (!format.padsShortRecords) {
      Field field = format.fields.stream().filter(f -> f.last() > length).findFirst().orElseThrow();
      throw new CommandException(
          "%s, %s; --fields 'OPTION VLSHRT' beside the others pads it with zeros"
              .formatted(position(), RecordFormat.pastTheEnd(field, length)));
    }
    padded = padded.length == 0 ? new byte[format.reach] : padded;
    System.arraycopy(bytes, offset, padded, 0, length);
    Arrays.fill(padded, length, padded.length, (byte) 0);
    return padded;
  }

  /** Gets the next record into the buffer and finds its length, or returns false at the end. */
  private boolean findRecord() {
    boolean variable = format.recordLength == RecordFormat.VARIABLE;
    length = variable ? Descriptor.BYTES : format.recordLength;
    if (!gather()) {
      return false;
    }
    if (variable) {
      int at = buffer.position();
      length = Descriptor.length(buffer.array(), at);
      if (length < 0) {
        throw new CommandException(
            "%s starts with X'%s', but a descriptor word has a length from 4, which counts itself, and then X'0000'; was the file transferred with RDWs?"
                .formatted(
                    position(),
                    HexFormat.of()
                        .withUpperCase()
                        .formatHex(buffer.array(), at, at + Descriptor.BYTES)));
      }
    }
    return gather();
  }

  private boolean gather() {
    return buffer.remaining() >= length || refill();
  }

  private boolean refill() {
    if (buffer.capacity() < length) {
      reserve();
      buffer = ByteBuffer.allocate((int) format.readerBytes(bufferBytes) - key.length).flip();
    }
    buffer.compact();
    while (buffer.position() < length && input.read(buffer)) {
      // A pipe gives what it has.
    }
    int bytes = buffer.flip().remaining();
    if (bytes > 0 && bytes < length) {
      throw new CommandException(
          "%s is partial, with %d of %d bytes; %s"
              .formatted(
                  position(),
                  bytes,
                  length,
                  format.recordLength == RecordFormat.VARIABLE
                      ? "the file is cut short, or lacks descriptor words"
                      : "check --record-length, which counts any newline, and the end of the file"
                          + " for a missing newline or blank lines"));
    }
    return bytes > 0;
  }

  /** Memory is taken with the first record, so that a refusal can name its size. */
  private void reserve() {
    long bytes = format.readerBytes(bufferBytes);
    format.budget.reserve(bytes);
    reservedBytes = bytes;
  }

  @Override
  public long rowBytes() {
    return (long) length + (fields.length == 0 ? length : key.length);
  }

  @Override
  public String position() {
    return input.name() + ": record " + records;
  }

  @Override
  public void close() {
    format.budget.release(reservedBytes);
    reservedBytes = 0;
    input.close();
  }
}
