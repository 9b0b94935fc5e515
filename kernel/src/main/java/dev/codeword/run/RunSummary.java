package dev.codeword.run;

import dev.codeword.internal.version.DeletedRange;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What an engine's manifest keeps of a run file that is not empty. Summaries are immutable.
 *
 * <p>Both bounds are included in the file's range, which also covers its range tombstones. So they
 * need not be keys of rows.
 */
public final class RunSummary {
  final byte[] lowerBound;
  final byte[] upperBound;
  private final long rowCount;
  private final long rangeTombstoneCount;
  private final long sizeBytes;

  private RunSummary(
      byte[] lowerBound,
      byte[] upperBound,
      long rowCount,
      long rangeTombstoneCount,
      long sizeBytes) {
    this.lowerBound = lowerBound.clone();
    this.upperBound = upperBound.clone();
    this.rowCount = rowCount;
    this.rangeTombstoneCount = rangeTombstoneCount;
    this.sizeBytes = sizeBytes;
  }

  /**
   * Returns the summary whose parts a manifest has stored.
   *
   * @throws IllegalArgumentException if the bounds are out of order, or a number is negative
   */
  public static RunSummary of(
      byte[] lowerBound,
      byte[] upperBound,
      long rowCount,
      long rangeTombstoneCount,
      long sizeBytes) {
    var summary = new RunSummary(lowerBound, upperBound, rowCount, rangeTombstoneCount, sizeBytes);
    if (Arrays.compareUnsigned(lowerBound, upperBound) > 0
        || (rowCount | rangeTombstoneCount | sizeBytes) < 0) {
      throw new IllegalArgumentException("no run file has " + summary);
    }
    return summary;
  }

  /** Returns the summary of a file, whose keys are null if it has no rows. */
  static Optional<RunSummary> covering(
      byte @Nullable [] firstRow,
      byte @Nullable [] lastRow,
      long rows,
      List<DeletedRange> ranges,
      long sizeBytes) {
    byte[] first = firstRow;
    byte[] last = lastRow;
    for (DeletedRange range : ranges) {
      // Without its terminator, the end lies above all that it covers, and below the next file.
      byte[] end = Arrays.copyOf(range.to(), range.to().length - 1);
      first =
          first == null || Arrays.compareUnsigned(range.from(), first) < 0 ? range.from() : first;
      last = last == null || Arrays.compareUnsigned(end, last) > 0 ? end : last;
    }
    return first == null || last == null
        ? Optional.empty()
        : Optional.of(new RunSummary(first, last, rows, ranges.size(), sizeBytes));
  }

  /** Returns about how much heap this summary takes. */
  long heapBytes() {
    return 96L + lowerBound.length + upperBound.length;
  }

  /** Returns a copy of the lowest key in the file's range. */
  public byte[] lowerBound() {
    return lowerBound.clone();
  }

  /** Returns a copy of the highest key in the file's range. */
  public byte[] upperBound() {
    return upperBound.clone();
  }

  /** Returns the number of rows. */
  public long rowCount() {
    return rowCount;
  }

  /** Returns the number of range tombstones. */
  public long rangeTombstoneCount() {
    return rangeTombstoneCount;
  }

  /** Returns the size of the file. */
  public long sizeBytes() {
    return sizeBytes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof RunSummary that
        && Arrays.equals(lowerBound, that.lowerBound)
        && Arrays.equals(upperBound, that.upperBound)
        && rowCount == that.rowCount
        && rangeTombstoneCount == that.rangeTombstoneCount
        && sizeBytes == that.sizeBytes;
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        Arrays.hashCode(lowerBound), Arrays.hashCode(upperBound), rowCount, sizeBytes);
  }

  @Override
  public String toString() {
    HexFormat hex = HexFormat.of();
    return "keys from %s to %s, %d rows, %d range tombstones and %d bytes"
        .formatted(
            hex.formatHex(lowerBound),
            hex.formatHex(upperBound),
            rowCount,
            rangeTombstoneCount,
            sizeBytes);
  }
}
