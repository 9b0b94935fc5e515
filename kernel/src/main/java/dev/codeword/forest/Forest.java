package dev.codeword.forest;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.resource.Resources;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.merge.MergeOptions;
import dev.codeword.run.Level;
import dev.codeword.run.RunSummary;
import dev.codeword.run.RunTarget;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * Reads and compacts the runs of a log-structured merge forest.
 *
 * {@snippet :
 * MergePolicy live = MergePolicy.newestWins(UserKey.whole()).dropping(Tombstones.emptyPayload());
 * List<Cursor> newestFirst = runs.stream().map(run -> run.scan(budget)).toList();
 * List<Path> files = Forest.compact(budget, newestFirst, live, n -> dir.resolve(n + ".run"));
 * }
 *
 * <p>A merge's inputs are any cursors that have not stepped yet, the newest first. Each method
 * takes them over, and closes them even if it throws.
 */
public final class Forest {
  private Forest() {}

  /**
   * Returns a copy of the payload that a {@linkplain #merge merge} of the levels would show for a
   * user key, or nothing for a versioned tombstone. It stops at the first level that decides, and
   * asks each file's filter before its blocks. So where levels have versions of one user key, the
   * earlier level must have the newer ones.
   *
   * @param budget pays for a block while one that is not cached is read, and for a merge if
   *     versions are to be folded or filtered
   * @param userKey under {@link MergePolicy#versioned} the raw user key, whose latest value is
   *     meant unless the policy is {@linkplain MergePolicy#asOf as of} a sequence number; else the
   *     leading part of a stored key
   * @throws IllegalArgumentException if it gets to a file with range tombstones under another
   *     policy than {@code versioned}, since the row might be a deleted one
   */
  public static Optional<byte[]> get(
      MemoryBudget budget, List<Level> newestFirst, MergePolicy policy, byte[] userKey) {
    return Optional.ofNullable(Lookup.get(budget, newestFirst, policy, userKey));
  }

  /** Merges with {@link MergeOptions#defaults}. */
  public static Cursor merge(MemoryBudget budget, List<Cursor> newestFirst, MergePolicy policy) {
    return merge(budget, newestFirst, policy, MergeOptions.defaults());
  }

  /**
   * Returns what the policy leaves of the inputs' rows, in key order and with exact codes. The
   * result can seek and reverse if all inputs can, and never brings up a row that a scan would not.
   *
   * @param budget pays for what {@link Merge#of} takes, 20 KiB more for each of folding and
   *     filtering, and 40 KiB in reverse
   * @throws IllegalArgumentException if an input has range tombstones that the policy would ignore
   */
  public static Cursor merge(
      MemoryBudget budget, List<Cursor> newestFirst, MergePolicy policy, MergeOptions options) {
    new Resources()
        .addAll(newestFirst)
        .closeIfThrows(() -> Objects.requireNonNull(policy, "policy"));
    Cursor merged = Merge.of(budget, newestFirst, options);
    return Cursors.wrap(Resolved.of(budget, Cursors.unwrap(merged), policy));
  }

  /** Compacts with {@link CompactionOptions#defaults}. */
  public static List<Path> compact(
      MemoryBudget budget, List<Cursor> newestFirst, MergePolicy policy, IntFunction<Path> names) {
    return compact(budget, newestFirst, policy, names, CompactionOptions.defaults());
  }

  /**
   * Writes the {@linkplain #merge merge} of the inputs to new run files, and returns their paths in
   * key order; there are none if nothing is left. All versions of a user key are in one file, and
   * range tombstones are cut where files end.
   *
   * <p>On return all files are durable. On any failure, none of them is left. A crash may leave the
   * first few, so an engine should record them only afterwards, and then delete the inputs.
   *
   * @param names gives the path of file 0, 1 and so on, where nothing may exist yet
   * @throws java.io.UncheckedIOException for an I/O error, a damaged input or a name that is taken
   * @throws java.util.concurrent.CancellationException if cancelled or interrupted
   */
  public static List<Path> compact(
      MemoryBudget budget,
      List<Cursor> newestFirst,
      MergePolicy policy,
      IntFunction<Path> names,
      CompactionOptions options) {
    List<Path> paths = new ArrayList<>();
    IntFunction<RunTarget> targets =
        number -> {
          paths.add(names.apply(number));
          return RunTarget.of(paths.getLast());
        };
    compactInto(budget, newestFirst, policy, targets, options);
    return List.copyOf(paths);
  }

  /**
   * Compacts as {@link #compact} does into any targets, and returns the summary of each file. On
   * any failure, each target is closed and then {@linkplain RunTarget#delete deleted}.
   *
   * @param targets gives the target of file 0, 1 and so on
   */
  public static List<RunSummary> compactInto(
      MemoryBudget budget,
      List<Cursor> newestFirst,
      MergePolicy policy,
      IntFunction<RunTarget> targets,
      CompactionOptions options) {
    return new Resources()
        .addAll(newestFirst)
        .closeIfThrows(() -> new Compaction(budget, policy, options).run(newestFirst, targets));
  }

  /**
   * Returns what a compaction of so many inputs sets aside on one thread. With that it finishes,
   * whatever others take meanwhile, if the rows keep to {@link CompactionOptions#longestRowBytes}.
   * The inputs' own buffers come on top, and for each range tombstone twice its keys and 200 bytes.
   */
  public static long leastBudget(int inputs, MergePolicy policy, CompactionOptions options) {
    return Compaction.bytesNeeded(inputs, policy, options);
  }
}
