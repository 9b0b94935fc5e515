package dev.codeword.internal.order;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Projection;
import dev.codeword.internal.column.Projector;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts a batch of whole segments at once, stably and without moving a row's bytes. Each row
 * becomes a word, and where neighbouring words differ tells what their keys share.
 *
 * <pre>
 * word  | segment:8 bits | six key bytes behind the prefix:48 | row:8 |
 * </pre>
 */
public final class ShortSegments implements AutoCloseable {
  private static final int KEY_BYTES = 6;
  private static final int ROW_BITS = 8;
  private static final int SEGMENT_SHIFT = Long.SIZE - Byte.SIZE;
  private static final long ROW_MASK = (1 << ROW_BITS) - 1;

  /** Up to this length, rounds of exchanges without a branch beat a sort that mispredicts. */
  private static final int MOST_ROUNDS = 24;

  private final Execution buffers;
  private final Projector projector;
  private final BatchBuilder copies;
  private final int prefixColumns;
  private final long[] words;

  /** For each place in the output, the length of its segment's prefix, and its code. */
  private final int[] prefixes;

  private final int[] shared;
  private final Batch sorted;

  /** Creates the sorter for a projection that has the segments' prefix as its coded columns. */
  public ShortSegments(Execution execution, Projection projection) {
    buffers = execution.part(buffers(projection));
    int lanes = execution.lanes();
    prefixColumns = projection.codedColumns();
    Projection uncoded =
        new Projection(projection.from(), projection.key(), projection.payload(), 0);
    projector = new Projector(buffers.budget(), lanes, uncoded);
    copies = new BatchBuilder(buffers.budget());
    words = new long[lanes];
    prefixes = new int[lanes];
    shared = new int[lanes];
    sorted = new Batch(lanes);
  }

  /** Returns what this takes beside its frames. */
  public static Demand buffers(Projection projection) {
    return Demand.COPIES.times(projection.isInPlace() ? 1 : 2);
  }

  /** Returns the next segments in order, or null if the next is not short. */
  @Nullable Batch next(Segments input) {
    Batch whole = input.nextShort(words.length, copies);
    if (whole == null) {
      return null;
    }
    Batch rows = projector.projectAll(whole);
    int size = rows.size();
    int longest = numberSegments(projector.frame());
    addKeyBytes(rows);
    if (longest <= MOST_ROUNDS) {
      exchange(longest, size);
    } else {
      Arrays.sort(words, 0, size);
    }
    code(rows, 0, size, 0);
    return permute(rows, size);
  }

  private Batch permute(Batch rows, int size) {
    for (int place = 0; place < size; place++) {
      int row = rowAt(rows, place);
      sorted.set(
          place, rows.offset(row), rows.keyLength(row), rows.payloadLength(row), shared[place]);
    }
    return sorted.over(rows.segment, size);
  }

  /**
   * Starts the words, gives each segment's first place its code, and returns the longest's rows.
   */
  private int numberSegments(Frame old) {
    int[] starts = old.starts();
    int[] sharedEnds = old.sharedEnds();
    int[] prefixEnds = old.bound(prefixColumns);
    int size = old.size();
    for (int row = 0; row < size; row++) {
      prefixes[row] = prefixEnds[row] - starts[row];
      shared[row] = sharedEnds[row] - starts[row];
    }
    long segment = Byte.MIN_VALUE - 1;
    int length = 0;
    int longest = 0;
    for (int row = 0; row < size; row++) {
      int isHead = Vectors.startsGroup(sharedEnds[row], prefixEnds[row]);
      segment += isHead;
      length = (length & (isHead - 1)) + 1;
      longest = Math.max(longest, length);
      words[row] = segment << SEGMENT_SHIFT | row;
    }
    return longest;
  }

  private void addKeyBytes(Batch rows) {
    for (int row = 0, from = rows.from, size = rows.size(); row < size; row++) {
      words[row] |= keyBytes(rows, from + row, prefixes[row]);
    }
  }

  /**
   * Returns a key's bytes from some depth on, in their place in a word, with zeros past its end.
   */
  private static long keyBytes(Batch rows, int row, int depth) {
    int bytes = Math.min(KEY_BYTES, rows.keyLength(row) - depth);
    long word = Bytes.word(rows.segment, (long) rows.offset(row) + depth);
    return word >>> Byte.SIZE & -1L << (SEGMENT_SHIFT - bytes * Byte.SIZE);
  }

  /** An odd-even transposition sort: no word is as many places from its own as there are rounds. */
  private void exchange(int rounds, int size) {
    long[] all = words;
    for (int round = 0; round < rounds; round++) {
      for (int at = round & 1; at < size - 1; at += 2) {
        long a = all[at];
        long b = all[at + 1];
        all[at] = Math.min(a, b);
        all[at + 1] = Math.max(a, b);
      }
    }
  }

  /** Codes sorted words, whose key bytes lie so far behind the prefix, and sorts their ties on. */
  private void code(Batch rows, int from, int to, int depth) {
    for (int place = from + 1; (place = codeUpToTie(place, to, depth)) < to; ) {
      place = breakTie(rows, place - 1, to, depth);
    }
  }

  private int codeUpToTie(int from, int to, int depth) {
    for (int place = from; place < to; place++) {
      long difference = (words[place] ^ words[place - 1]) >>> ROW_BITS;
      if (difference == 0) {
        return place;
      }
      int bytes = (Long.numberOfLeadingZeros(difference) >>> 3) - (Long.BYTES - KEY_BYTES);
      int isHead = bytes >> 31;
      shared[place] = (shared[place] & isHead) | ((prefixes[place] + depth + bytes) & ~isHead);
    }
    return to;
  }

  /** Orders and codes the words that tie with one, and returns their end. */
  private int breakTie(Batch rows, int from, int limit, int depth) {
    long tied = words[from] & ~ROW_MASK;
    int first = rowAt(rows, from);
    int length = rows.keyLength(first);
    int known = Math.min(length, prefixes[from] + depth + KEY_BYTES);
    int common = length;
    int to = from + 1;
    for (; to < limit && (words[to] & ~ROW_MASK) == tied; to++) {
      int offset = rows.offset(rowAt(rows, to));
      common =
          Bytes.mismatch(rows.segment, rows.offset(first), rows.segment, offset, known, common);
    }
    if (common == length) {
      Arrays.fill(shared, from + 1, to, length);
      return to;
    }
    for (int place = from; place < to; place++) {
      words[place] = keyBytes(rows, rowAt(rows, place), common) | (words[place] & ROW_MASK);
    }
    Arrays.sort(words, from, to);
    code(rows, from, to, common - prefixes[from]);
    // The next word is coded against what these had in common.
    words[to - 1] = tied | (words[to - 1] & ROW_MASK);
    return to;
  }

  private int rowAt(Batch rows, int place) {
    return rows.from + (int) (words[place] & ROW_MASK);
  }

  @Override
  public void close() {
    new Resources().addAll(List.of(buffers::release, projector, copies)).close();
  }
}
