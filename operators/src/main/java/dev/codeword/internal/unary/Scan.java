package dev.codeword.internal.unary;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Stage;
import dev.codeword.internal.plan.Execution;
import dev.codeword.key.KeyDecoder;
import dev.codeword.row.Schema;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A caller's coded rows. The first of each batch is checked against the schema claimed for them.
 */
public final class Scan extends Stage {
  private final Execution execution;
  private final Supplier<@Nullable Batch> read;
  private final Supplier<@Nullable Batch> readOrPacked;
  private final KeyDecoder key;
  private final @Nullable KeyDecoder payload;

  /** Creates a scan; {@code typedPayload} is false if the payloads are not the schema's to tell. */
  public Scan(Execution execution, BatchSource input, Schema schema, boolean typedPayload) {
    super(input);
    this.execution = execution;
    read = input::next;
    readOrPacked = input::nextOrPacked;
    key = new KeyDecoder(schema.key());
    payload = typedPayload ? new KeyDecoder(schema.payload()) : null;
  }

  @Override
  public @Nullable Batch next() {
    return checked(execution.readCancellably(read));
  }

  @Override
  public @Nullable Batch nextOrPacked() {
    return checked(execution.readCancellably(readOrPacked));
  }

  private @Nullable Batch checked(@Nullable Batch batch) {
    if (batch != null) {
      batch.unpack(batch.from, batch.from + 1);
      int offset = batch.offset(batch.from);
      int keyLength = batch.keyLength(batch.from);
      check("key", key.wrap(batch.segment, offset, keyLength), keyLength);
      if (payload != null) {
        int length = batch.payloadLength(batch.from);
        check("payload", payload.wrap(batch.segment, (long) offset + keyLength, length), length);
      }
    }
    return batch;
  }

  private static void check(String part, KeyDecoder decoder, int length) {
    int described = decoder.prefixLength(decoder.schema().size());
    if (described != length) {
      throw new IllegalArgumentException(
          "a row's %s has %d bytes, but its columns %s end after %d; the schema must name them all"
              .formatted(part, length, decoder.schema(), described));
    }
  }
}
