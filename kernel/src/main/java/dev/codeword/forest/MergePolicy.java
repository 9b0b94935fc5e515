package dev.codeword.forest;

import dev.codeword.cursor.Combiner;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.collapse.Combine;
import dev.codeword.internal.version.DeletedRange;
import dev.codeword.internal.version.Deletions;
import dev.codeword.internal.version.RangeSet;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.RangeTombstone;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What becomes of the versions of one {@link UserKey}. They meet newest first: in key order, and
 * where keys are equal in the order of their inputs. Policies are immutable.
 *
 * <p>A method that does not apply to a policy throws {@link IllegalStateException}.
 */
public final class MergePolicy {
  /** The choice among versions. */
  sealed interface Rule {}

  record All() implements Rule {}

  record First(@Nullable Combiner combiner, @Nullable Tombstones dropped) implements Rule {}

  record BySequence(
      Snapshots snapshots, boolean bottommost, @Nullable OperandFolder folder, RangeSet ranges)
      implements Rule {}

  private static final MergePolicy VERSIONED =
      new MergePolicy(
          UserKey.versioned(), new BySequence(Snapshots.NONE, false, null, RangeSet.EMPTY), null);

  final UserKey userKey;
  final Rule rule;
  final @Nullable VersionFilter filter;

  private MergePolicy(UserKey userKey, Rule rule, @Nullable VersionFilter filter) {
    this.userKey = Objects.requireNonNull(userKey, "userKey");
    this.rule = rule;
    this.filter = filter;
  }

  /** Keeps every row. The user key only tells a compaction where a file must not end. */
  public static MergePolicy keepAll(UserKey userKey) {
    return new MergePolicy(userKey, new All(), null);
  }

  /** Keeps the newest version of each user key, be it a value or a tombstone. */
  public static MergePolicy newestWins(UserKey userKey) {
    return new MergePolicy(userKey, new First(null, null), null);
  }

  /**
   * Keeps the key of the newest version, and folds the payloads of all older ones into its payload,
   * from newer to older. The combiner is called on the thread that reads the merge. To stop at a
   * value or a tombstone, use {@link #folding}.
   */
  public static MergePolicy combining(UserKey userKey, Combiner combiner) {
    Objects.requireNonNull(combiner, "combiner");
    return new MergePolicy(userKey, new First(combiner, null), null);
  }

  /**
   * Works on {@link VersionedKey}s, and honours the inputs' range tombstones. As it is, it keeps
   * what a read of the latest state needs, tombstones included, so it suits any compaction of a
   * store without snapshots.
   */
  public static MergePolicy versioned() {
    return VERSIONED;
  }

  /**
   * Returns this policy, but a user key whose winning or combined row is a tombstone disappears. In
   * a compaction that is right only if no run outside it has older versions, which would come back.
   *
   * @throws IllegalStateException unless this is {@link #newestWins} or {@link #combining}
   */
  public MergePolicy dropping(Tombstones tombstones) {
    if (!(rule instanceof First first)) {
      throw new IllegalStateException(
          rule instanceof All
              ? "dropping tombstones while keeping all versions would undo deletions; use"
                  + " newestWins"
              : "versioned keys name their tombstones; use asOf or bottommost to drop them");
    }
    return with(new First(first.combiner, Objects.requireNonNull(tombstones)));
  }

  /**
   * Returns this {@link #versioned} policy for a read: it leaves the value that each user key had
   * at a sequence number, if any. A compaction refuses it.
   */
  public MergePolicy asOf(long sequence) {
    BySequence now = bySequence("asOf");
    return with(new BySequence(Snapshots.asOf(sequence), true, now.folder, now.ranges));
  }

  /**
   * Returns this {@link #versioned} policy for a compaction that keeps just what reads of the
   * latest state and {@linkplain #asOf as of} these sequence numbers need, beside any given before.
   */
  public MergePolicy retaining(long... snapshots) {
    BySequence now = bySequence("retaining");
    boolean bottommost = now.bottommost && !isRead();
    Snapshots all = (isRead() ? Snapshots.NONE : now.snapshots).and(snapshots);
    return with(new BySequence(all, bottommost, now.folder, now.ranges));
  }

  /**
   * Returns this {@link #versioned} policy for a compaction outside of which no run has older
   * versions of its keys. It drops the tombstones and range tombstones that no snapshot predates.
   */
  public MergePolicy bottommost() {
    BySequence now = bySequence("bottommost");
    return with(new BySequence(now.snapshots, true, now.folder, now.ranges));
  }

  /**
   * Returns this {@link #versioned} policy with a folder for operands. Without one a compaction
   * keeps them as they are, and a read that meets one throws {@link IllegalArgumentException}.
   */
  public MergePolicy folding(OperandFolder folder) {
    BySequence now = bySequence("folding");
    Objects.requireNonNull(folder, "folder");
    return with(new BySequence(now.snapshots, now.bottommost, folder, now.ranges));
  }

  /**
   * Returns this {@link #versioned} policy with range tombstones that are in no input, such as a
   * memtable's, in place of any given before. A compaction writes them to its files.
   */
  public MergePolicy deleting(Collection<RangeTombstone> tombstones) {
    BySequence now = bySequence("deleting");
    List<DeletedRange> ranges =
        tombstones.stream().map(t -> DeletedRange.of(t.from(), t.to(), t.sequence())).toList();
    RangeSet set = ranges.isEmpty() ? RangeSet.EMPTY : new RangeSet(ranges);
    return with(new BySequence(now.snapshots, now.bottommost, now.folder, set));
  }

  /**
   * Returns this policy with a filter, in place of any given before.
   *
   * <p>Under {@link #versioned} it sees each value and operand first, whatever the snapshots, and a
   * value that it drops becomes a tombstone. Under the others it sees each winning or combined row,
   * tombstones too. Dropping that brings back any older version outside the inputs, so there,
   * rewrite it to a tombstone.
   */
  public MergePolicy filtering(VersionFilter filter) {
    return new MergePolicy(userKey, rule, Objects.requireNonNull(filter, "filter"));
  }

  private MergePolicy with(Rule changed) {
    return new MergePolicy(userKey, changed, filter);
  }

  private BySequence bySequence(String method) {
    if (rule instanceof BySequence bySequence) {
      return bySequence;
    }
    throw new IllegalStateException(
        method + " needs sequence numbers; start from MergePolicy.versioned()");
  }

  /** Returns whether this shows one reader's view, and hides what is newer. */
  boolean isRead() {
    return rule instanceof BySequence bySequence && bySequence.snapshots.isRead;
  }

  /** Returns whether a row that is left depends on older versions. */
  boolean folds() {
    return (rule instanceof First first && first.combiner != null)
        || (rule instanceof BySequence bySequence && bySequence.folder != null);
  }

  /** Returns whether the stages copy rows. If not, they leave one batch of one at most. */
  boolean copies() {
    return folds() || filter != null;
  }

  /** Returns the most that the stages take, for rows up to {@code widest}. */
  long bytesNeeded(int widest) {
    return ((folds() ? 1 : 0) + (filter != null ? 1 : 0)) * RowCopier.bytesNeeded(widest);
  }

  /** Returns the range tombstones that apply to merged rows. */
  List<Deletions> deletionsOf(BatchSource merged) {
    List<Deletions> all = merged.deletions();
    if (rule instanceof First && !all.isEmpty()) {
      throw Deletions.notVersioned();
    }
    if (rule instanceof BySequence bySequence && !bySequence.ranges.isEmpty()) {
      all = new ArrayList<>(all);
      all.add(bySequence.ranges);
    }
    return all;
  }

  /** Returns what this policy leaves of ascending rows, which it takes over. */
  BatchSource stages(MemoryBudget budget, BatchSource input, List<Deletions> deletions) {
    return switch (rule) {
      case All _ -> filtered(budget, input);
      case First(Combiner combiner, Tombstones dropped) -> {
        BatchSource newest = new Newest(input, userKey, combiner != null);
        BatchSource rows =
            filtered(budget, combiner == null ? newest : new Combine(budget, newest, combiner));
        yield dropped == null ? rows : new Live(rows, dropped);
      }
      case BySequence(Snapshots snapshots, boolean bottommost, OperandFolder folder, _) -> {
        boolean allowsOperands = folder != null || !snapshots.isRead;
        BatchSource rows =
            new Visible(filtered(budget, input), deletions, snapshots, bottommost, allowsOperands);
        yield folder == null ? rows : new Folding(budget, rows, folder, snapshots, bottommost);
      }
    };
  }

  private BatchSource filtered(MemoryBudget budget, BatchSource rows) {
    return filter == null ? rows : new Filtered(budget, rows, filter, rule instanceof BySequence);
  }
}
