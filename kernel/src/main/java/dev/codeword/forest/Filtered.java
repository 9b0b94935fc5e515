package dev.codeword.forest;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.version.VersionFormat;
import dev.codeword.memory.MemoryBudget;

/**
 * Shows rows to a filter. Among versioned keys, tombstones are not shown, and a value that is
 * dropped becomes one, lest an older value come back.
 */
final class Filtered extends RowCopier {
  /** Stands for the kind of a key that has none. */
  private static final int PLAIN = -1;

  private final VersionFilter filter;
  private final boolean versioned;
  private final Version version = new Version(true);

  Filtered(MemoryBudget budget, BatchSource input, VersionFilter filter, boolean versioned) {
    super(budget, input);
    this.filter = filter;
    this.versioned = versioned;
  }

  @Override
  boolean take(Batch batch, int row) {
    if (!output.hasRoomFor(batch.rowLength(row))) {
      return false;
    }
    int keyLength = batch.keyLength(row);
    int kind =
        versioned
            ? VersionFormat.kindOf(VersionFormat.tag(batch.segment, batch.offset(row), keyLength))
            : PLAIN;
    if (kind == VersionFormat.TOMBSTONE) {
      copy(batch, row);
    } else if (filter.keep(version.show(batch, row))) {
      version.applyTo(output, copy(batch, row));
    } else if (kind == VersionFormat.VALUE) {
      int at = copy(batch, row);
      output.resizeLastPayload(0);
      VersionFormat.setKind(output.segment(), (long) at + keyLength, VersionFormat.TOMBSTONE);
    } else {
      drop(batch, row);
    }
    return true;
  }
}
