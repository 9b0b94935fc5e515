package dev.codeword.internal.join;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Hash;
import dev.codeword.internal.stream.Comparisons;
import dev.codeword.internal.stream.Replay;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Rows off heap, chained by the hash of their join columns. Add all rows and {@link #seal}; it then
 * replays those of one key at a time, in the order in which they were added.
 *
 * <pre>
 * entry  | next entry:8 | hash:4 | probe bytes:4 | key bytes:4 | payload bytes:4 | probe | row
 * </pre>
 */
final class HashTable extends Replay implements AutoCloseable {
  private static final int TAG = 8;
  private static final int LENGTHS = 16;
  private static final int PROBE = 24;
  private static final int LEAST_CHUNK_BYTES = 8 * 1024;
  private static final int MOST_CHUNK_BYTES = 8 << 20;

  /** A table of up to this size mostly stays in the second-level cache. */
  private static final int CACHED_BYTES = 1 << 20;

  /** An address is a chunk's number, from 1, above an offset; so this is no entry's. */
  private static final long NONE = 0;

  private final MemoryBudget budget;
  private final Comparisons comparisons;

  /** Differs from run to run, so that no input is bad for all; the result does not depend on it. */
  private final long seed = ThreadLocalRandom.current().nextLong();

  private final List<MemorySegment> chunks = new ArrayList<>();
  private final Batch match = new Batch(1);
  private @Nullable Arena arena;
  private MemorySegment buckets = MemorySegment.NULL;
  private long bucketMask;
  private long allocated;
  private long room;
  private long rows;

  /** Until the table is sealed, each entry leads to the one that was added before it. */
  private long newest = NONE;

  /** Keeps the compiler from dropping the reads of {@link #touch}. */
  @SuppressWarnings("UnusedVariable")
  private long touched;

  /** The first two entries that match the last search, which for most keys are all. */
  private long first;

  private long second;

  private long next;

  HashTable(MemoryBudget budget, Comparisons comparisons) {
    this.budget = budget;
    this.comparisons = comparisons;
  }

  /** Adds a row with its join columns, which start a segment. */
  void add(MemorySegment key, int keyLength, Batch batch, int row) {
    long length = (long) PROBE + keyLength + batch.rowLength(row);
    if (length > room) {
      long usual = Math.min(Math.min(allocated, MOST_CHUNK_BYTES), budget.available() / 4);
      room = Math.max(length, Math.max(usual, LEAST_CHUNK_BYTES));
      chunks.add(allocate(room + Bytes.SLACK));
    }
    MemorySegment chunk = chunks.getLast();
    long at = chunk.byteSize() - Bytes.SLACK - room;
    Bytes.setLong(chunk, at, newest);
    Bytes.setLong(chunk, at + TAG, tag(key, keyLength));
    Bytes.setLong(chunk, at + LENGTHS, pair(batch.keyLength(row), batch.payloadLength(row)));
    Bytes.copy(key, 0, chunk, at + PROBE, keyLength);
    long rowAt = at + PROBE + keyLength;
    Bytes.copy(batch.segment, batch.offset(row), chunk, rowAt, batch.rowLength(row));
    newest = pair(chunks.size(), (int) at);
    room -= length;
    rows++;
  }

  /** Moves each entry to the front of its bucket, the newest first, which restores their order. */
  void seal() {
    long count = Long.highestOneBit(2 * rows + 1);
    bucketMask = count - 1;
    buckets = allocate(count * Long.BYTES);
    for (long entry = newest; entry != NONE; ) {
      MemorySegment chunk = chunkOf(entry);
      long older = Bytes.getLong(chunk, lower(entry));
      long bucket = bucketOf(Bytes.getLong(chunk, (long) lower(entry) + TAG));
      Bytes.setLong(chunk, lower(entry), Bytes.getLong(buckets, bucket));
      Bytes.setLong(buckets, bucket, entry);
      entry = older;
    }
  }

  boolean isEmpty() {
    return rows == 0;
  }

  /** Makes the rows to replay those that have these join columns, whose bytes may then change. */
  void find(long tag, MemorySegment key) {
    first = nextMatch(Bytes.getLong(buckets, bucketOf(tag)), tag, key, 0);
    second = first == NONE ? NONE : matchAfter(first);
  }

  private long nextMatch(long from, long tag, MemorySegment key, long offset) {
    int length = lower(tag);
    long entry = from;
    while (entry != NONE) {
      MemorySegment chunk = chunkOf(entry);
      long at = lower(entry);
      if (Bytes.getLong(chunk, at + TAG) == tag
          && comparisons.compare(key, offset, length, chunk, at + PROBE, length) == 0) {
        break;
      }
      entry = Bytes.getLong(chunk, at);
    }
    return entry;
  }

  private long matchAfter(long entry) {
    MemorySegment chunk = chunkOf(entry);
    long at = lower(entry);
    return nextMatch(Bytes.getLong(chunk, at), Bytes.getLong(chunk, at + TAG), chunk, at + PROBE);
  }

  @Override
  protected void restart() {
    next = first;
  }

  @Override
  public @Nullable Batch nextRows() {
    if (next == NONE) {
      return null;
    }
    MemorySegment chunk = chunkOf(next);
    int at = lower(next);
    next = next == first ? second : matchAfter(next);
    long lengths = Bytes.getLong(chunk, (long) at + LENGTHS);
    int row = at + PROBE + Bytes.getInt(chunk, (long) at + TAG);
    match.set(0, row, upper(lengths), lower(lengths), 0);
    return match.over(chunk, 1);
  }

  long tag(MemorySegment key, int length) {
    return pair((int) Hash.of(seed, key, 0, length), length);
  }

  /** Reads what searches for some tags will, in a loop whose cache misses overlap. */
  void touch(long[] tags, int count) {
    long sum = 0;
    for (int i = 0; allocated > CACHED_BYTES && i < count; i++) {
      sum += Bytes.getLong(buckets, bucketOf(tags[i]));
    }
    for (int i = 0; allocated > CACHED_BYTES && i < count; i++) {
      long entry = Bytes.getLong(buckets, bucketOf(tags[i]));
      sum += entry == NONE ? 0 : Bytes.getLong(chunkOf(entry), lower(entry));
    }
    touched = sum;
  }

  private long bucketOf(long tag) {
    return (tag >>> Integer.SIZE & bucketMask) * Long.BYTES;
  }

  private MemorySegment chunkOf(long entry) {
    return chunks.get(upper(entry) - 1);
  }

  private static long pair(int upper, int lower) {
    return (long) upper << Integer.SIZE | Integer.toUnsignedLong(lower);
  }

  private static int upper(long pair) {
    return (int) (pair >>> Integer.SIZE);
  }

  private static int lower(long pair) {
    return (int) pair;
  }

  private MemorySegment allocate(long bytes) {
    if (bytes > budget.available()) {
      throw new BudgetExceededException(
          ("the right input of a hash join does not fit the memory budget of %d bytes: %d rows"
                  + " have taken %d; sort both inputs and use mergeJoin, which has no such limit")
              .formatted(budget.limit(), rows, allocated));
    }
    if (arena == null) {
      arena = budget.openArena();
    }
    allocated += bytes;
    return arena.allocate(bytes, Long.BYTES);
  }

  @Override
  public void close() {
    if (arena != null) {
      arena.close();
    }
  }
}
