package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.Picks;

/**
 * Finds where groups start in a batch. Where they are small and differ in size, it marks the starts
 * of many rows ahead in one word, so that no branch depends on a group's size.
 */
final class GroupScan {
  /** With fewer starts in a word, or more, a plain scan is seldom mispredicted. */
  private static final int LEAST_MARKS = 3;

  private static final int MOST_MARKS = 56;

  private static final long NONE = Long.MIN_VALUE;

  /** Whether this batch's first rows have been looked at. */
  private boolean sampled;

  /** The prefix whose groups are being marked, or {@link #NONE}. */
  private long markedPrefix = NONE;

  /** A bit for each place from {@link #first} on, which is set if a group starts there. */
  private long starts;

  private int first;

  /** Hears that the batch is gone. */
  void forget() {
    sampled = false;
    markedPrefix = NONE;
  }

  /** Returns the first place from {@code from} on at which a group starts, or else {@code end}. */
  int find(Batch batch, int from, int end, int prefixBytes) {
    if (prefixBytes == markedPrefix) {
      int passed = from - first;
      long ahead = passed < Long.SIZE ? starts >>> passed : 0;
      return ahead != 0 ? from + Long.numberOfTrailingZeros(ahead) : markOn(batch, from, end);
    }
    Picks picks = batch.picks;
    if (!sampled && picks == null) {
      sample(batch, from, end, prefixBytes);
    }
    int place = from;
    while (place < end
        && (picks == null ? batch.sharedBytes(place) : picks.sharedBytes(place)) >= prefixBytes) {
      place++;
    }
    return place;
  }

  private void sample(Batch batch, int from, int end, int prefixBytes) {
    sampled = true;
    if (end - from >= Long.SIZE) {
      first = from;
      starts = mark(batch, from, from + Long.SIZE, prefixBytes);
      int marks = Long.bitCount(starts);
      markedPrefix = marks >= LEAST_MARKS && marks <= MOST_MARKS ? prefixBytes : NONE;
    }
  }

  /** Marks further rows until one starts a group, and returns that one or else {@code end}. */
  private int markOn(Batch batch, int from, int end) {
    for (int row = Math.max(from, first + Long.SIZE); row < end; row += Long.SIZE) {
      first = row;
      starts = mark(batch, row, Math.min(end, row + Long.SIZE), markedPrefix);
      if (starts != 0) {
        return row + Long.numberOfTrailingZeros(starts);
      }
    }
    return end;
  }

  /** Marks two halves at once, since each is a chain of steps that wait for each other. */
  private static long mark(Batch batch, int from, int to, long prefixBytes) {
    int half = (to - from + 1) / 2;
    int distance = to - from - half;
    long low = 0;
    long high = 0;
    for (int row = from + half - 1; row >= from; row--) {
      low = low << 1 | (batch.sharedBytes(row) - prefixBytes) >>> 63;
      high = high << 1 | (batch.sharedBytes(row + distance) - prefixBytes) >>> 63;
    }
    return low | high << distance;
  }
}
