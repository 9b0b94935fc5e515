package dev.codeword.cursor;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.SpanSource;
import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** Gathers a caller's rows into batches, checking their order and completing their codes. */
final class SourceReader implements SpanSource {
  /** Reading stops when a row of this length would not fit, so the buffer seldom has to grow. */
  private static final int USUAL_ROW_BYTES = BatchBuilder.BYTES / 4;

  private final MemoryBudget budget;
  private final RowSource source;
  private final SourceSink sink;
  private final Resources resources = new Resources();
  private final Backoff backoff = new Backoff();
  private @Nullable Batch listed;
  private boolean more = true;
  private @Nullable Span sought;

  private volatile boolean closed;

  /** The rows to ask for at a time. */
  private int mostRows = BatchBuilder.ROWS;

  /** Where the last key of the batch before is. */
  private MemorySegment lastSegment = MemorySegment.NULL;

  private int lastOffset;
  private int lastKeyLength;

  SourceReader(MemoryBudget budget, RowSource source) {
    this.budget = budget;
    this.source = resources.add(source);
    sink = resources.add(new SourceSink(budget));
  }

  @Override
  public @Nullable Batch next() {
    while (more || sink.loan != null) {
      sink.startAfter(lastSegment, lastOffset, lastKeyLength);
      Batch batch = read();
      if (batch.size() > 0) {
        keepLast(batch);
        if (sought == null || sought.skip(batch)) {
          sought = null;
          return batch;
        }
      }
    }
    return null;
  }

  /** Returns the next copies or lent rows. There are none only at the end. */
  private Batch read() {
    sink.setOpen(true);
    try {
      if (sink.loan == null) {
        askSource();
      }
      sink.throwIfFailed();
      Loan loan = sink.loan;
      if (loan != null && sink.copies.size() == 1) {
        return take(loan);
      }
      return copies();
    } catch (IOException e) {
      throw Resources.unchecked(e);
    } finally {
      sink.setOpen(false);
    }
  }

  private void askSource() throws IOException {
    backoff.reset();
    do {
      int before = sink.copies.size();
      more = source.read(sink);
      if (!more || sink.loan != null) {
        return;
      }
      if (sink.copies.size() == before && backoff.endsRound()) {
        if (before > 1) {
          return;
        }
        sink.throwIfFailed();
        backoff.pause();
        if (closed) {
          throw new IllegalStateException("another thread has closed the cursor");
        }
      }
    } while (wantsRows());
  }

  private boolean wantsRows() {
    int size = sink.copies.size();
    return size == 1 || (size <= mostRows && sink.copies.hasRoomFor(USUAL_ROW_BYTES));
  }

  private Batch copies() {
    Batch batch = sink.copies.batch();
    batch.from = 1;
    return batch;
  }

  /** Takes rows off a loan: where they lie if that can be, and else as copies. */
  private Batch take(Loan loan) {
    sink.loan = null;
    Batch batch;
    if (loan.canList()) {
      batch = loan.list(listed(), mostRows);
      code(batch);
    } else {
      do {
        loan.copyNext(sink);
      } while (loan.size() > 0 && wantsRows() && !loan.canList());
      batch = copies();
    }
    sink.loan = loan.size() > 0 ? loan : null;
    return batch;
  }

  private Batch listed() {
    if (listed == null) {
      resources.reserve(budget, BatchBuilder.ROWS * Batch.BYTES_PER_ROW);
      listed = new Batch(BatchBuilder.ROWS);
    }
    return listed;
  }

  /** Makes each lent row's count exact, and checks that it is in order. */
  private void code(Batch batch) {
    batch.prefetch(batch.from, batch.to);
    codeFirst(batch);
    int unsorted = Neighbours.code(batch, sink.reverse);
    if (unsorted < batch.to) {
      throw new UnsortedInputException(sink.rowsBefore + unsorted - batch.from);
    }
  }

  private void keepLast(Batch batch) {
    lastSegment = batch.segment;
    lastOffset = batch.offset(batch.to - 1);
    lastKeyLength = batch.keyLength(batch.to - 1);
    sink.rowsBefore += batch.size();
    mostRows = Math.min(ROWS_AFTER_SEEK * mostRows, BatchBuilder.ROWS);
  }

  /** The key before a batch is at the start of the sink's buffer. */
  private void codeFirst(Batch batch) {
    MemorySegment kept = sink.copies.segment();
    int offset = batch.offset(batch.from);
    int length = batch.keyLength(batch.from);
    int limit = Math.min(lastKeyLength, length);
    int shared = Bytes.mismatch(kept, 0, batch.segment, offset, 0, limit);
    int order =
        Bytes.byteOrEnd(batch.segment, offset, length, shared)
            - Bytes.byteOrEnd(kept, 0, lastKeyLength, shared);
    if (sink.rowsBefore > 0 && (sink.reverse ? order > 0 : order < 0)) {
      throw new UnsortedInputException(sink.rowsBefore);
    }
    batch.setSharedBytes(batch.from, shared);
  }

  @Override
  public boolean canSeek() {
    return source.canSeek();
  }

  @Override
  public boolean canReverse() {
    return source.canSeek() && source.canReverse();
  }

  @Override
  public void seek(Span span) {
    sought = span;
    sink.reverse = span.reverse();
    mostRows = ROWS_AFTER_SEEK;
    more = true;
    sink.rowsBefore = 0;
    sink.loan = null;
    lastKeyLength = 0;
    try {
      // The source gets copies, which it may keep or change.
      if (sink.reverse) {
        source.seekBelow(span.to() == null ? null : span.to().clone());
      } else {
        source.seek(span.from().clone());
      }
    } catch (IOException e) {
      throw Resources.unchecked(e);
    }
  }

  @Override
  public void close() {
    closed = true;
    resources.close();
  }
}
