package dev.codeword.forest;

import dev.codeword.merge.MergeOptions;
import dev.codeword.run.RunOptions;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** How to compact. Options are immutable: each method returns a changed copy. */
public final class CompactionOptions {
  final long targetBytes;
  final RunOptions output;
  final MergeOptions merge;
  final BooleanSupplier cancelled;

  /** Or -1, if the caller has not named it. */
  final int longestRow;

  private CompactionOptions(
      long targetBytes,
      RunOptions output,
      MergeOptions merge,
      BooleanSupplier cancelled,
      int longestRow) {
    this.longestRow = longestRow;
    this.targetBytes = targetBytes;
    this.output = Objects.requireNonNull(output);
    this.merge = Objects.requireNonNull(merge);
    this.cancelled = Objects.requireNonNull(cancelled);
  }

  /** Returns the options for files of 64 MiB, written and merged in the default ways. */
  public static CompactionOptions defaults() {
    return new CompactionOptions(
        64 << 20, RunOptions.defaults(), MergeOptions.defaults(), () -> false, -1);
  }

  /** Ends a file before the first new user key once it has about this size. */
  public CompactionOptions targetBytes(long bytes) {
    if (bytes < 1) {
      throw new IllegalArgumentException("the target size must be at least 1 byte, not " + bytes);
    }
    return new CompactionOptions(bytes, output, merge, cancelled, longestRow);
  }

  /**
   * Writes the files with these options. The inputs' are not carried over. A longest row that they
   * name sizes only the writers, unlike {@link #longestRowBytes}.
   */
  public CompactionOptions output(RunOptions options) {
    RunOptions sized = longestRow < 0 ? options : options.longestRowBytes(longestRow);
    return new CompactionOptions(targetBytes, sized, merge, cancelled, longestRow);
  }

  /** Merges with these threads and statistics. */
  public CompactionOptions merge(MergeOptions options) {
    return new CompactionOptions(targetBytes, output, options, cancelled, longestRow);
  }

  /**
   * Ends the compaction with a {@link java.util.concurrent.CancellationException} soon after {@code
   * cancelled} returns true. It is asked on the thread that compacts.
   */
  public CompactionOptions cancelWhen(BooleanSupplier cancelled) {
    return new CompactionOptions(targetBytes, output, merge, cancelled, longestRow);
  }

  /**
   * Has the compaction set aside at once all that it needs for rows up to this length, also after
   * folding and rewriting, or else refuse to start. Without this it sets aside what rows of 1 KiB
   * usually need.
   */
  public CompactionOptions longestRowBytes(int bytes) {
    return new CompactionOptions(
        targetBytes, output.longestRowBytes(bytes), merge, cancelled, bytes);
  }
}
