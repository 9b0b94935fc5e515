package dev.codeword.monitor;

import java.util.Arrays;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.Collectors;

/**
 * Counters that sorts, merges and operators add to. Where none is given, nothing is counted.
 *
 * <p>Any number of them may share one instance, on any threads. The counts are complete once their
 * cursors have ended or are closed.
 */
public final class Statistics {
  /** What is counted. Later versions may add counters. */
  public enum Counter {
    /** Rows that went into a sort or a merge. */
    ROWS,
    /** Matches between two real rows, whether codes or keys decided. A radix sort plays none. */
    ROW_COMPARISONS,
    /** Matches that codes left open, so that the keys were read. */
    KEY_COMPARISONS,
    /** Key bytes compared in those matches, and in finding the prefix that a tournament skips. */
    KEY_BYTES_COMPARED,
    /** Sorted runs that a sort made from its input; 1 if all of it fit in memory. */
    RUNS,
    /** Passes that merged those runs, the streamed last one included. */
    MERGE_PASSES,
    /** Rows written to spill storage; a row written twice counts twice. */
    SPILLED_ROWS,
    /** Bytes written to spill storage. */
    SPILLED_BYTES
  }

  private final AtomicLongArray counts = new AtomicLongArray(Counter.values().length);

  /** Creates counters that are all 0. */
  public Statistics() {}

  /** Returns a count. */
  @SuppressWarnings("EnumOrdinal") // The array is as private as an EnumMap's.
  public long get(Counter counter) {
    return counts.get(counter.ordinal());
  }

  /** Adds to a count, as an engine's own operators may too. */
  @SuppressWarnings("EnumOrdinal")
  public void add(Counter counter, long amount) {
    counts.addAndGet(counter.ordinal(), amount);
  }

  /** Returns a line {@code name: value} for each counter, with the name in lower case. */
  @Override
  public String toString() {
    return Arrays.stream(Counter.values())
        .map(counter -> counter.name().toLowerCase(Locale.ROOT) + ": " + get(counter))
        .collect(Collectors.joining("\n"));
  }
}
