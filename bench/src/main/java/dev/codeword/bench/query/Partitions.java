package dev.codeword.bench.query;

import dev.codeword.bench.check.Reader;
import dev.codeword.bench.data.NumberedRows;
import dev.codeword.cursor.RowSink;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Keys of 8 to 127 bytes, partitioned by hash into blocks of one file. Each has a length byte. */
final class Partitions implements RowSink, AutoCloseable {
  record Block(long position, int bytes) {}

  private static final VarHandle WORD =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private final FileChannel file;
  private final byte[] buffers;
  private final int bufferBytes;
  private final int[] filled;
  private final int[] rows;
  private final List<List<Block>> blocks;
  private long fileBytes;

  /** Makes a power of two of partitions, which share {@code buffers} during {@link #spill}. */
  Partitions(Path path, int count, byte[] buffers) throws IOException {
    file =
        FileChannel.open(
            path,
            StandardOpenOption.CREATE_NEW,
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    this.buffers = buffers;
    bufferBytes = buffers.length / count;
    filled = new int[count];
    rows = new int[count];
    blocks = Stream.<List<Block>>generate(ArrayList::new).limit(count).toList();
  }

  static long hash(byte[] key, int offset, int length) {
    int last = offset + length - Long.BYTES;
    long hash = (long) WORD.get(key, last);
    for (int at = offset; at < last; at += Long.BYTES) {
      hash = Reader.mix(hash) + (long) WORD.get(key, at);
    }
    return Reader.mix(hash);
  }

  void spill(NumberedRows input) {
    input.feedColumns(this::add);
    flushAll();
  }

  /** Writes what is buffered, which frees the buffers for another. */
  void flushAll() {
    for (int partition = 0; partition < filled.length; partition++) {
      flush(partition);
    }
  }

  @Override
  public void add(
      byte[] key, int offset, int length, byte[] payload, int payloadOffset, int payloadLength) {
    int partition = (int) hash(key, offset, length) & (filled.length - 1);
    if (filled[partition] + 1 + length > bufferBytes) {
      flush(partition);
    }
    int at = partition * bufferBytes + filled[partition];
    buffers[at] = (byte) length;
    System.arraycopy(key, offset, buffers, at + 1, length);
    filled[partition] += 1 + length;
    rows[partition]++;
  }

  @Override
  public void add(
      MemorySegment key,
      long offset,
      int length,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    byte[] copy = key.asSlice(offset, length).toArray(ValueLayout.JAVA_BYTE);
    add(copy, 0, length);
  }

  private void flush(int partition) {
    ByteBuffer block = ByteBuffer.wrap(buffers, partition * bufferBytes, filled[partition]);
    blocks.get(partition).add(new Block(fileBytes, filled[partition]));
    filled[partition] = 0;
    try {
      while (block.hasRemaining()) {
        fileBytes += file.write(block, fileBytes);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  int rows(int partition) {
    return rows[partition];
  }

  List<Block> blocks(int partition) {
    return blocks.get(partition);
  }

  void read(Block block, byte[] target, int offset) throws IOException {
    ByteBuffer buffer = ByteBuffer.wrap(target, offset, block.bytes);
    while (buffer.hasRemaining()) {
      if (file.read(buffer, block.position + buffer.position() - offset) < 0) {
        throw new IOException("the file of partitions ends inside " + block);
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
