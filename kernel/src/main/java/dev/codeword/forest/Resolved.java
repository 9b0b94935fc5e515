package dev.codeword.forest;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.batch.SpanStage;
import dev.codeword.internal.version.Deletions;
import dev.codeword.memory.MemoryBudget;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a policy leaves of merged rows, in either direction.
 *
 * <p>The policy's stages only ever see whole user keys, ascending. So a seek has them start ahead
 * of its span, and drops their first results.
 */
final class Resolved extends SpanStage {
  private final MemoryBudget budget;
  private final MergePolicy policy;
  private final UserKey userKey;
  private final List<Deletions> deletions;
  private final Feed feed = new Feed();
  private final BatchSource stages;
  private @Nullable Backward backward;
  private BatchSource rows;
  private @Nullable Span sought;

  private Resolved(MemoryBudget budget, BatchSource merged, MergePolicy policy) {
    super(merged);
    this.budget = budget;
    this.policy = policy;
    userKey = policy.rule instanceof MergePolicy.All ? UserKey.whole() : policy.userKey;
    deletions = resources.closeIfThrows(() -> policy.deletionsOf(merged));
    feed.rows = merged;
    stages = resources.add(resources.closeIfThrows(() -> policy.stages(budget, feed, deletions)));
    rows = stages;
  }

  /** Takes over merged rows, even if it throws. */
  static BatchSource of(MemoryBudget budget, BatchSource merged, MergePolicy policy) {
    boolean keepsAll = policy.rule instanceof MergePolicy.All && policy.filter == null;
    return keepsAll ? merged : new Resolved(budget, merged, policy);
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = rows.next();
    while (batch != null && sought != null && !sought.skip(batch)) {
      batch = rows.next();
    }
    sought = null;
    return batch;
  }

  @Override
  public @Nullable Batch nextOrPicks() {
    return sought == null ? rows.nextOrPicks() : next();
  }

  @Override
  public void seek(Span span) {
    if (!span.reverse() && span.to() == null && userKey.surelySplitsNone(span.from())) {
      sought = null;
      input.seek(span);
      rows = resolve(input);
      return;
    }
    sought = span;
    if (!span.reverse()) {
      rows = resolve(new Forward(input, userKey, span, policy.folds()));
      return;
    }
    if (backward == null) {
      backward = resources.add(new Backward(budget, input, userKey, policy, this::resolve));
    }
    backward.start(span);
    rows = backward;
  }

  private BatchSource resolve(BatchSource ascending) {
    feed.rows = ascending;
    stages.seek(Span.ALL.from());
    return stages;
  }

  /** A read has applied its range tombstones for good. */
  @Override
  public List<Deletions> deletions() {
    return policy.isRead() ? List.of() : deletions;
  }

  /** Gives the stages rows that it does not own. Their seek ends here, and only resets them. */
  private static final class Feed implements BatchSource {
    private @Nullable BatchSource rows;

    @Override
    public @Nullable Batch next() {
      return rows == null ? null : rows.next();
    }

    @Override
    public @Nullable Batch nextOrPicks() {
      return rows == null ? null : rows.nextOrPicks();
    }

    @Override
    public void seek(byte[] key) {}

    @Override
    public void close() {}
  }
}
