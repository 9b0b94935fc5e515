package dev.codeword.forest;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.version.VersionFormat;
import dev.codeword.memory.MemoryBudget;

/**
 * Folds the {@linkplain Visible visible} versions of one stripe into the newest, if that is an
 * operand. It becomes a value once nothing more can lie under it.
 */
final class Folding extends RowCopier {
  private static final int CLOSED = -1;

  private final OperandFolder folder;
  private final Snapshots snapshots;
  private final boolean bottommost;
  private final Version newer = new Version(true);
  private final Version older = new Version(false);

  /** The stripe of the output's last row while that is an operand, and where it and its key lie. */
  private int openStripe = CLOSED;

  private int openOffset;
  private int openKeyEnd;

  Folding(
      MemoryBudget budget,
      BatchSource input,
      OperandFolder folder,
      Snapshots snapshots,
      boolean bottommost) {
    super(budget, input);
    this.folder = folder;
    this.snapshots = snapshots;
    this.bottommost = bottommost;
  }

  @Override
  boolean take(Batch batch, int row) {
    int keyLength = batch.keyLength(row);
    long tag = VersionFormat.tag(batch.segment, batch.offset(row), keyLength);
    int kind = VersionFormat.kindOf(tag);
    int stripe = snapshots.stripeOf(VersionFormat.sequenceOf(tag));
    if (stripe == openStripe && batch.sharedBytes(row) >= keyLength - VersionFormat.TAG_BYTES) {
      fold(batch, row, kind);
      return true;
    }
    if (!output.hasRoomFor(batch.rowLength(row))) {
      return false;
    }
    endBatch();
    openOffset = copy(batch, row);
    openKeyEnd = openOffset + keyLength;
    openStripe = kind == VersionFormat.OPERAND ? stripe : CLOSED;
    return true;
  }

  private void fold(Batch batch, int row, int kind) {
    if (kind != VersionFormat.TOMBSTONE) {
      folder.fold(newer.show(output.batch(), output.size() - 1), older.show(batch, row));
      newer.applyTo(output, openOffset);
    }
    drop(batch, row);
    if (kind != VersionFormat.OPERAND) {
      makeValue();
    }
  }

  @Override
  void endBatch() {
    if (openStripe == 0 && bottommost) {
      makeValue();
    }
    openStripe = CLOSED;
  }

  /** The kind is the key's last byte, which no neighbour's code reaches. */
  private void makeValue() {
    VersionFormat.setKind(output.segment(), openKeyEnd, VersionFormat.VALUE);
    openStripe = CLOSED;
  }
}
