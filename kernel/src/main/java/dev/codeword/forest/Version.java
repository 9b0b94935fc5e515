package dev.codeword.forest;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.Rows;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.jspecify.annotations.Nullable;

/** A row that is shown to a {@link VersionFilter} or an {@link OperandFolder}, for one call. */
public final class Version {
  private MemorySegment readOnly = MemorySegment.NULL;
  private int offset;
  private int keyLength;
  private int payloadLength;
  private byte @Nullable [] replacement;
  private int replacementOffset;
  private int replacementLength;

  private final boolean isRewritable;

  Version(boolean isRewritable) {
    this.isRewritable = isRewritable;
  }

  Version show(Batch batch, int row) {
    readOnly = batch.readOnly();
    offset = batch.offset(row);
    keyLength = batch.keyLength(row);
    payloadLength = batch.payloadLength(row);
    replacement = null;
    return this;
  }

  /** Gives a builder's last row, a copy of this one, the payload that was set, if any. */
  void applyTo(BatchBuilder output, int rowOffset) {
    if (replacement != null) {
      output.resizeLastPayload(replacementLength);
      long at = (long) rowOffset + keyLength;
      Rows.copyIn(replacement, replacementOffset, output.segment(), at, replacementLength);
    }
  }

  /** Returns the read-only segment that holds the row. */
  public MemorySegment segment() {
    return readOnly;
  }

  /** Returns where the key starts in {@link #segment}. */
  public long keyOffset() {
    return offset;
  }

  /** Returns the key's length in bytes. */
  public int keyLength() {
    return keyLength;
  }

  /** Returns where the payload starts in {@link #segment}, which is where the key ends. */
  public long payloadOffset() {
    return (long) offset + keyLength;
  }

  /** Returns the payload's length in bytes. */
  public int payloadLength() {
    return payloadLength;
  }

  /** Returns a copy of the key. */
  public byte[] key() {
    return readOnly.asSlice(offset, keyLength).toArray(ValueLayout.JAVA_BYTE);
  }

  /** Returns a copy of the payload. */
  public byte[] payload() {
    return readOnly.asSlice(payloadOffset(), payloadLength).toArray(ValueLayout.JAVA_BYTE);
  }

  /** Gives the row another payload once the call returns. The array is copied then. */
  public void rewrite(byte[] payload) {
    rewrite(payload, 0, payload.length);
  }

  /** Gives the row a part of an array as its payload, once the call returns. */
  public void rewrite(byte[] payload, int offset, int length) {
    if (!isRewritable) {
      throw new IllegalStateException("a fold must rewrite the newer version, not the older");
    }
    Rows.checkedLength(keyLength, 0, keyLength, payload.length, offset, length);
    replacement = payload;
    replacementOffset = offset;
    replacementLength = length;
  }
}
