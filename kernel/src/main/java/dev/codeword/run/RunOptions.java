package dev.codeword.run;

import dev.codeword.internal.batch.Batch;
import dev.codeword.key.KeySchema;
import java.nio.ByteBuffer;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How to write a run file. Options are immutable: each method returns a changed copy. */
public final class RunOptions {
  private static final int MAX_BITS_PER_KEY = 64;

  /** Leaves room among the footer's properties for the codec's name. */
  private static final int MAX_SCHEMA_BYTES = Footer.MAX_PROPERTIES_BYTES - 1024;

  final int blockBytes;
  final @Nullable KeySchema schema;
  final @Nullable BlockCodec codec;
  final @Nullable Filter filter;
  final Map<String, ByteBuffer> properties;

  /** Or -1, if the caller has not named it. */
  final int longestRow;

  record Filter(KeyPrefix prefix, int bitsPerKey) {}

  private RunOptions(
      int blockBytes,
      @Nullable KeySchema schema,
      @Nullable BlockCodec codec,
      @Nullable Filter filter,
      Map<String, ByteBuffer> properties,
      int longestRow) {
    this.blockBytes = blockBytes;
    this.schema = schema;
    this.codec = codec;
    this.filter = filter;
    this.properties = properties;
    this.longestRow = longestRow;
  }

  /** Returns the options for blocks of 8 KiB, without a schema, a filter or compression. */
  public static RunOptions defaults() {
    return new RunOptions(8 * 1024, null, null, null, Map.of(), -1);
  }

  /**
   * Fills blocks up to this size before compression, from 64 bytes to 1 MiB. A seek reads one
   * block, so small ones seek faster; large ones compress better. A longer row gets its own block.
   */
  public RunOptions blockBytes(int bytes) {
    if (bytes < RunFormat.MIN_BLOCK_BYTES || bytes > RunFormat.MAX_BLOCK_BYTES) {
      throw new IllegalArgumentException(
          "a block has from %d to %d bytes, not %d"
              .formatted(RunFormat.MIN_BLOCK_BYTES, RunFormat.MAX_BLOCK_BYTES, bytes));
    }
    return new RunOptions(bytes, schema, codec, filter, properties, longestRow);
  }

  /** Stores the schema of the keys for readers to find. The keys are not checked against it. */
  public RunOptions schema(KeySchema schema) {
    int bytes = schema.toBytes().length;
    if (bytes > MAX_SCHEMA_BYTES) {
      throw new IllegalArgumentException(
          "a run file's schema has at most " + MAX_SCHEMA_BYTES + " bytes, not " + bytes);
    }
    return new RunOptions(blockBytes, schema, codec, filter, properties, longestRow);
  }

  /**
   * Compresses blocks of up to 1 MiB with this codec, and keeps the result if it saves an eighth.
   * The writer then takes twice its longest such block from the budget, and a scan once.
   */
  public RunOptions codec(BlockCodec codec) {
    RunProperties.checkName("a codec", codec.name());
    return new RunOptions(blockBytes, schema, codec, filter, properties, longestRow);
  }

  /** Adds a Bloom filter of whole keys, for {@link RunFile#get}. */
  public RunOptions filter(int bitsPerKey) {
    return filter(WholeKey.INSTANCE, bitsPerKey);
  }

  /**
   * Adds a Bloom filter of the keys' prefixes, such as their {@linkplain
   * dev.codeword.forest.UserKey user keys}, which lets look-ups pass over the file.
   *
   * @param bitsPerKey from 1 to 64. About one absent key in 70 passes at 10 bits, one in 700 at 16
   */
  public RunOptions filter(KeyPrefix prefix, int bitsPerKey) {
    RunProperties.checkName("a key prefix", prefix.name());
    if (bitsPerKey < 1 || bitsPerKey > MAX_BITS_PER_KEY) {
      throw new IllegalArgumentException(
          "a filter has from 1 to " + MAX_BITS_PER_KEY + " bits for a key, not " + bitsPerKey);
    }
    return new RunOptions(
        blockBytes, schema, codec, new Filter(prefix, bitsPerKey), properties, longestRow);
  }

  /**
   * Stores a copy of a value of your own, for {@link RunFile#properties}. A name has from 1 to 255
   * characters, and all properties together at most 256 KiB.
   */
  public RunOptions property(String name, byte[] value) {
    return new RunOptions(
        blockBytes, schema, codec, filter, RunProperties.with(properties, name, value), longestRow);
  }

  /**
   * Has a writer set aside at once all that it needs for rows up to this length, key and payload
   * together, or else refuse to start. Without this it sets aside what rows of 1 KiB usually need.
   * A longer row is written if the budget has room at that time.
   */
  public RunOptions longestRowBytes(int bytes) {
    if (bytes < 0 || bytes > Batch.MAX_ROW_BYTES) {
      throw new IllegalArgumentException(
          "a row has from 0 to " + Batch.MAX_ROW_BYTES + " bytes, not " + bytes);
    }
    return new RunOptions(blockBytes, schema, codec, filter, properties, bytes);
  }

  /**
   * Returns what a writer sets aside. With that it finishes, whatever others take meanwhile, if the
   * rows keep to {@link #longestRowBytes}. Each range tombstone takes its keys and 100 bytes more.
   */
  public long leastBudget() {
    return RunBuilder.bytesNeeded(this) + RunWriter.bytesNeeded(this);
  }
}
