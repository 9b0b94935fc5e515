package dev.codeword.internal.order;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Projection;
import dev.codeword.internal.column.Projector;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.stream.Operator;
import dev.codeword.internal.vector.Extents;
import dev.codeword.internal.vector.Frame;
import dev.codeword.internal.vector.Vectors;
import java.lang.foreign.MemorySegment;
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

  private final Extents rows = new Extents();

  /** Where each row's key goes on behind the prefix. */
  private final int[] suffixes;

  /** The code for each place in the output. */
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
    suffixes = new int[lanes];
    shared = new int[lanes];
    sorted = new Batch(lanes);
  }

  /** Returns what this takes beside its frames. */
  public static Demand buffers(Projection projection) {
    return Demand.COPIES.times(projection.isInPlace() ? 1 : 2);
  }

  /** Returns segments in order. They end at each that is not short, and can then be read on. */
  BatchSource reading(Segments input, int mostMeanRows) {
    return new Operator() {
      @Override
      public @Nullable Batch next() {
        return sortNext(input, mostMeanRows);
      }
    };
  }

  private @Nullable Batch sortNext(Segments input, int mostMeanRows) {
    Frame old = projector.frame();
    if (!input.nextShort(old, prefixColumns, mostMeanRows, copies)) {
      return null;
    }
    projector.projectAll(rows);
    int size = old.size();
    findSuffixes(old.starts(), old.bound(prefixColumns), old.sharedEnds(), size);
    takeKeyBytes(size);
    int longest = numberSegments(old.bound(prefixColumns), old.sharedEnds(), size);
    if (longest <= MOST_ROUNDS) {
      exchange(longest, size);
    } else {
      Arrays.sort(words, 0, size);
    }
    code(0, size);
    return permute(size);
  }

  /** Also gives each segment's first place its code, and the others the prefix's length. */
  private void findSuffixes(int[] oldStarts, int[] prefixEnds, int[] sharedEnds, int size) {
    int[] starts = rows.starts;
    for (int row = 0; row < size; row++) {
      suffixes[row] = starts[row] + prefixEnds[row] - oldStarts[row];
    }
    for (int row = 0; row < size; row++) {
      shared[row] = Math.min(sharedEnds[row], prefixEnds[row]) - oldStarts[row];
    }
  }

  private void takeKeyBytes(int size) {
    MemorySegment in = rows.segment;
    int[] keyEnds = rows.keyEnds;
    for (int row = 0; row < size; row++) {
      words[row] = keyBytes(in, suffixes[row], keyEnds[row]);
    }
  }

  /** Returns a key's bytes from an offset on, in their place in a word, with zeros past its end. */
  private static long keyBytes(MemorySegment in, int offset, int keyEnd) {
    int bytes = Math.min(KEY_BYTES, keyEnd - offset);
    return Bytes.word(in, offset) >>> Byte.SIZE & -1L << (SEGMENT_SHIFT - bytes * Byte.SIZE);
  }

  /** Completes the words, and returns the rows of the longest segment. */
  private int numberSegments(int[] prefixEnds, int[] sharedEnds, int size) {
    long segment = Byte.MIN_VALUE - 1;
    int length = 0;
    int longest = 0;
    for (int row = 0; row < size; row++) {
      int isHead = Vectors.startsGroup(sharedEnds[row], prefixEnds[row]);
      segment += isHead;
      length = (length & (isHead - 1)) + 1;
      longest = Math.max(longest, length);
      words[row] |= segment << SEGMENT_SHIFT | row;
    }
    return longest;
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

  /** Adds to the codes what sorted words share, and sorts their ties on. */
  private void code(int from, int to) {
    for (int place = from + 1; (place = codeUpToTie(place, to)) < to; ) {
      place = breakTie(place - 1, to);
    }
  }

  private int codeUpToTie(int from, int to) {
    for (int place = from; place < to; place++) {
      long difference = (words[place] ^ words[place - 1]) >>> ROW_BITS;
      if (difference == 0) {
        return place;
      }
      int bytes = (Long.numberOfLeadingZeros(difference) >>> 3) - (Long.BYTES - KEY_BYTES);
      shared[place] += Math.max(0, bytes);
    }
    return to;
  }

  /** Orders and codes the words that tie with one, and returns their end. */
  private int breakTie(int from, int limit) {
    MemorySegment in = rows.segment;
    long tied = words[from] & ~ROW_MASK;
    int start = rows.starts[rowAt(from)];
    int length = rows.keyEnds[rowAt(from)] - start;
    int known = Math.min(length, shared[from + 1] + KEY_BYTES);
    int common = length;
    int to = from + 1;
    for (; to < limit && (words[to] & ~ROW_MASK) == tied; to++) {
      common = Bytes.mismatch(in, start, in, rows.starts[rowAt(to)], known, common);
    }
    Arrays.fill(shared, from + 1, to, common);
    if (common < length) {
      for (int place = from; place < to; place++) {
        int row = rowAt(place);
        words[place] = keyBytes(in, rows.starts[row] + common, rows.keyEnds[row]) | row;
      }
      Arrays.sort(words, from, to);
      code(from, to);
      // The next word is coded against what these had in common.
      words[to - 1] = tied | rowAt(to - 1);
    }
    return to;
  }

  private Batch permute(int size) {
    int[] starts = rows.starts;
    int[] keyEnds = rows.keyEnds;
    int[] ends = rows.ends;
    for (int place = 0; place < size; place++) {
      int row = rowAt(place);
      int keyEnd = keyEnds[row];
      sorted.set(place, starts[row], keyEnd - starts[row], ends[row] - keyEnd, shared[place]);
    }
    return sorted.over(rows.segment, size);
  }

  private int rowAt(int place) {
    return (int) (words[place] & ROW_MASK);
  }

  @Override
  public void close() {
    new Resources().addAll(List.of(buffers::release, projector, copies)).close();
  }
}
