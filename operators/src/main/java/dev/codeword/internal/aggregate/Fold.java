package dev.codeword.internal.aggregate;

import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.vector.Block;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.key.KeyEncoder;
import java.lang.foreign.MemorySegment;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The running state of an aggregate. Most folds keep it in a few words of a record for each group,
 * and take the rows of many groups in one loop; a group's <i>slot</i> is its record's offset, and a
 * record starts out as zeros. A <i>serial</i> fold has a state of any size, for one group at a
 * time, and ignores slots.
 */
public abstract class Fold implements AutoCloseable {
  private static final int[] FIRST_SLOT = new int[BatchBuilder.ROWS];

  private @Nullable Block records;

  /** Where this fold's words lie in a record. */
  long field;

  Fold() {}

  /** Returns the bytes that this takes of each record, in whole words; 0 if it is serial. */
  abstract int width();

  void bind(Block block, int offset) {
    records = block;
    field = offset;
  }

  final MemorySegment records() {
    return Objects.requireNonNull(records).segment();
  }

  /** Returns a word of this fold in slot 0. */
  final long first(int offset) {
    return Bytes.getLong(records(), field + offset);
  }

  /** Forgets whatever is not in the records. */
  void reset() {}

  /** Adds some rows, each to its slot. */
  abstract void add(Vectors rows, int[] slots, int from, int to);

  /** Adds some rows to slot 0. */
  void addAll(Vectors rows, int from, int to) {
    add(rows, FIRST_SLOT, from, to);
  }

  /** Adds some stretches of rows, each to its slot. */
  void addStretches(Vectors rows, Stretches stretches, int[] slots, int from, int to) {
    add(rows, stretches.spread(slots, from, to), stretches.heads[from], stretches.heads[to]);
  }

  /** Returns whether this reads whole rows, so that its vectors must be a {@link Frame}. */
  public boolean readsRows() {
    return false;
  }

  /** Puts a group's result. */
  abstract void finish(int slot, KeyEncoder result);

  /** Returns whether the state can travel through a sort as a payload. */
  public boolean isMergeable() {
    return true;
  }

  int stateBytes(int slot) {
    return width();
  }

  void save(int slot, MemorySegment target, long offset) {
    for (int at = 0; at < width(); at += Long.BYTES) {
      Bytes.setLong(target, offset + at, Bytes.getLong(records(), slot + field + at));
    }
  }

  /** Takes a saved state as if its rows were added now, and returns its size. */
  abstract int merge(int slot, MemorySegment state, long offset);

  /** Returns whether so many groups have state on the heap that they should move on. */
  boolean isCrowded() {
    return false;
  }

  /** Returns the most budget that this takes beside the records. */
  public long bytesNeeded() {
    return 0;
  }

  @Override
  public void close() {}
}
