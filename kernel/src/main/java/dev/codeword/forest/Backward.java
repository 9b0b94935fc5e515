package dev.codeword.forest;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Bounded;
import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.batch.Span;
import dev.codeword.memory.MemoryBudget;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Applies a policy in reverse, where the oldest version comes first. It turns whole user keys round
 * where they lie, has the policy read them forward, and turns the result back. Only a user key that
 * may go on in the next batch is copied. One too large for that is read forward from the inputs.
 */
final class Backward implements BatchSource {
  private static final int MAX_COPIED_ROWS = 4 * BatchBuilder.ROWS;
  private static final int MAX_COPIED_BYTES = 4 * BatchBuilder.BYTES;

  private final BatchSource merged;
  private final UserKey userKey;
  private final MergePolicy policy;
  private final UnaryOperator<BatchSource> stages;
  private final Batch part = new Batch(0);
  private final BatchBuilder versions;
  private final BatchBuilder output;
  private Span span = Span.ALL;
  private @Nullable Batch pending;
  private boolean ended;
  private byte[] lastKey = {};

  /** Creates the reader of merged rows, which stay the caller's, as do the stages' results. */
  Backward(
      MemoryBudget budget,
      BatchSource merged,
      UserKey userKey,
      MergePolicy policy,
      UnaryOperator<BatchSource> stages) {
    this.merged = merged;
    this.userKey = userKey;
    this.policy = policy;
    this.stages = stages;
    versions = new BatchBuilder(budget);
    output = new BatchBuilder(budget);
  }

  /** Starts at a span's end, or above it if that lies between versions that are to be folded. */
  void start(Span sought) {
    span = sought;
    ended = false;
    byte[] end = sought.to();
    seekBelow(end);
    Batch first = policy.folds() && !userKey.isWhole() && end != null ? pendingRows() : null;
    if (first != null && end != null) {
      int length = userKey.length(first, first.from);
      if (Keys.shared(Keys.of(first, first.from), end) >= length) {
        seekBelow(Span.abovePrefix(end, length));
      }
    }
  }

  private void seekBelow(byte @Nullable [] end) {
    merged.seek(new Span(Span.ALL.from(), end, true));
    pending = null;
  }

  private @Nullable Batch pendingRows() {
    if (!ended && (pending == null || pending.size() == 0)) {
      pending = merged.next();
      ended = pending == null;
    }
    return ended ? null : pending;
  }

  @Override
  public @Nullable Batch next() {
    for (Batch batch; (batch = pendingRows()) != null; ) {
      int end = endOfWholeKeys(batch);
      Batch rows = end > batch.from ? resolveInPlace(batch, end) : resolveOneKey(batch);
      if (rows != null) {
        rows.flip(Keys.shared(Keys.of(rows, rows.to - 1), lastKey));
        lastKey = Keys.of(rows, rows.to - 1);
        return rows;
      }
    }
    return null;
  }

  /** Returns the start of the first user key that may go on, or that the next one starts with. */
  private int endOfWholeKeys(Batch batch) {
    int end = userKey.nests ? batch.from : batch.to - 1;
    while (end < batch.to - 1 && !encloses(batch, end + 1, userKey.length(batch, end))) {
      end++;
    }
    while (end > batch.from && continues(batch, end, userKey.length(batch, end - 1))) {
      end--;
    }
    return end;
  }

  private @Nullable Batch resolveInPlace(Batch batch, int end) {
    part.view(batch, batch.from, end);
    batch.from = end;
    ended =
        Rows.compare(part.segment, part.offset(end - 1), part.keyLength(end - 1), span.from()) < 0;
    BatchSource results = stages.apply(turned(part));
    return policy.copies() ? collect(results) : results.next();
  }

  private @Nullable Batch resolveOneKey(Batch first) {
    int length = userKey.length(first, first.from);
    Batch rest = copyVersions(first, length);
    Batch rows = versions.batch();
    byte[] lowest = Keys.of(rows, rows.to - 1);
    boolean isCut = rest != null && continues(rest, rest.from, length);
    boolean nests = userKey.nests && rest != null && rest.sharedBytes(rest.from) >= length;
    if (isCut) {
      lowest = skipVersions(lowest, length);
    }
    if (nests) {
      Versions.checkNoneBelow(merged, userKey, lowest, length);
    }
    Batch results =
        collect(stages.apply(isCut ? readForward(lowest, Keys.of(rows, rows.from)) : turned(rows)));
    ended |= Arrays.compareUnsigned(lowest, span.from()) < 0;
    if (!ended && (isCut || nests)) {
      seekBelow(lowest);
    }
    return results;
  }

  /** Copies a user key's rows while they fit, and returns the batch with the next row, if any. */
  private @Nullable Batch copyVersions(Batch first, int length) {
    versions.clear();
    long bytes = first.rowLength(first.from);
    versions.add(first, first.from++);
    Batch batch;
    while ((batch = pendingRows()) != null && continues(batch, batch.from, length)) {
      bytes += batch.rowLength(batch.from);
      if (versions.size() == MAX_COPIED_ROWS || bytes > MAX_COPIED_BYTES) {
        break;
      }
      versions.add(batch, batch.from++);
    }
    return batch;
  }

  /** Returns whether a row has the user key of the row before, which is so long. */
  private boolean continues(Batch batch, int row, int length) {
    return batch.sharedBytes(row) >= length && userKey.length(batch, row) == length;
  }

  /** Returns whether a row of another user key starts with that of the row before. */
  private boolean encloses(Batch batch, int row, int length) {
    return batch.sharedBytes(row) >= length && userKey.length(batch, row) != length;
  }

  /** Passes over the rest of a user key, and returns its lowest key. */
  private byte[] skipVersions(byte[] lowestSoFar, int length) {
    byte[] lowest = lowestSoFar;
    for (Batch batch; (batch = pendingRows()) != null && continues(batch, batch.from, length); ) {
      while (batch.from < batch.to && continues(batch, batch.from, length)) {
        batch.from++;
      }
      lowest = Keys.of(batch, batch.from - 1);
    }
    return lowest;
  }

  private BatchSource readForward(byte[] lowest, byte[] highest) {
    Bounded rows = new Bounded(merged, new Span(lowest, Span.successor(highest), false));
    rows.seek(Span.ALL);
    return rows;
  }

  private static BatchSource turned(Batch rows) {
    rows.flip(0);
    return new BatchSource() {
      private boolean read;

      @Override
      public @Nullable Batch next() {
        boolean first = !read;
        read = true;
        return first ? rows : null;
      }

      @Override
      public void close() {}
    };
  }

  private @Nullable Batch collect(BatchSource results) {
    output.clear();
    for (Batch batch; (batch = results.next()) != null; ) {
      while (!output.addWhileRoom(batch)) {
        output.add(batch, batch.from++);
      }
    }
    return output.batchOrNull();
  }

  @Override
  public void close() {
    try (versions) {
      output.close();
    }
  }
}
