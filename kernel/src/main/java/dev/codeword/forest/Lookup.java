package dev.codeword.forest;

import dev.codeword.cursor.Cursor;
import dev.codeword.internal.batch.Passage;
import dev.codeword.internal.batch.Span;
import dev.codeword.internal.filter.Probe;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.version.VersionFormat;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.Level;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds the payload of one user key. As a rule the first version found decides. Where it does not,
 * the levels that have a say are merged, so that a look-up agrees with a scan.
 */
final class Lookup {
  /** Sorts before every kind of version with the same sequence number. */
  private static final int ANY_KIND = 0xFF;

  /** Reaches the level's package-private side, which keeps probes out of the public API. */
  private static final MethodHandle FIND =
      Passage.method(Level.class, "find", boolean.class, MemoryBudget.class, Probe.class);

  private Lookup() {}

  static byte @Nullable [] get(
      MemoryBudget budget, List<Level> levels, MergePolicy policy, byte[] userKey) {
    return policy.rule instanceof MergePolicy.BySequence rule
        ? getVersioned(budget, levels, policy, rule, userKey)
        : getPlain(budget, levels, policy, userKey);
  }

  private static byte @Nullable [] getVersioned(
      MemoryBudget budget,
      List<Level> levels,
      MergePolicy policy,
      MergePolicy.BySequence rule,
      byte[] userKey) {
    long sequence = rule.snapshots().newest();
    byte[] key = VersionFormat.key(userKey, sequence, ANY_KIND);
    Probe probe =
        new Probe(policy.userKey.name(), key, key.length - VersionFormat.TAG_BYTES, sequence);
    if (!rule.ranges().isEmpty()) {
      probe.meet(rule.ranges());
    }
    for (int i = 0; i < levels.size(); i++) {
      if (find(levels.get(i), budget, probe)) {
        long tag = VersionFormat.tag(probe.foundKey);
        int kind = VersionFormat.kindOf(tag);
        if (kind == VersionFormat.TOMBSTONE || VersionFormat.sequenceOf(tag) < probe.deletedBelow) {
          return null;
        }
        return kind == VersionFormat.VALUE && policy.filter == null
            ? probe.foundPayload
            : merge(budget, downToBase(budget, levels, probe), policy.asOf(sequence), probe);
      }
    }
    return null;
  }

  /**
   * Returns the levels with versions or tombstones of the key, until one's newest is no operand.
   */
  private static List<Level> downToBase(MemoryBudget budget, List<Level> levels, Probe probe) {
    List<Level> needed = new ArrayList<>();
    for (Level level : levels) {
      probe.deletedBelow = 0;
      boolean found = find(level, budget, probe);
      if (found || probe.deletedBelow > 0) {
        needed.add(level);
      }
      if (found
          && VersionFormat.kindOf(VersionFormat.tag(probe.foundKey)) != VersionFormat.OPERAND) {
        break;
      }
    }
    return needed;
  }

  private static byte @Nullable [] getPlain(
      MemoryBudget budget, List<Level> levels, MergePolicy policy, byte[] userKey) {
    Probe probe = new Probe(policy.userKey.name(), userKey, userKey.length, -1);
    if (policy.copies()) {
      List<Level> having =
          levels.stream().filter(level -> findPlain(level, budget, policy.userKey, probe)).toList();
      return merge(budget, having, policy, probe);
    }
    for (int i = 0; i < levels.size(); i++) {
      if (findPlain(levels.get(i), budget, policy.userKey, probe)) {
        return isDropped(policy, probe.foundKey, probe.foundPayload) ? null : probe.foundPayload;
      }
    }
    return null;
  }

  /** Where user keys nest, the rows of longer ones may have to be passed over. */
  private static boolean findPlain(Level level, MemoryBudget budget, UserKey userKey, Probe probe) {
    byte[] start = probe.key;
    try {
      while (find(level, budget, probe)) {
        byte[] key = probe.foundKey;
        boolean matches = userKey.length(MemorySegment.ofArray(key), 0, key.length) == start.length;
        if (matches || !userKey.nests) {
          return matches;
        }
        probe.key = Span.successor(key);
      }
      return false;
    } finally {
      probe.key = start;
    }
  }

  private static boolean isDropped(MergePolicy policy, byte[] key, byte[] payload) {
    Tombstones dropped = policy.rule instanceof MergePolicy.First first ? first.dropped() : null;
    if (dropped == null) {
      return false;
    }
    byte[] row = Arrays.copyOf(key, key.length + payload.length);
    System.arraycopy(payload, 0, row, key.length, payload.length);
    return dropped.isTombstone(
        MemorySegment.ofArray(row).asReadOnly(), 0, key.length, payload.length);
  }

  private static byte @Nullable [] merge(
      MemoryBudget budget, List<Level> levels, MergePolicy policy, Probe probe) {
    UserKey userKey = policy.userKey;
    byte[] prefix = Arrays.copyOf(probe.key, probe.prefixLength);
    List<Cursor> scans = levels.stream().map(level -> level.scan(budget)).toList();
    try (Cursor rows = Forest.merge(budget, scans, policy)) {
      rows.limitTo(
          prefix,
          userKey.isWhole() ? Span.successor(prefix) : Span.abovePrefix(prefix, prefix.length));
      while (rows.next()) {
        if (userKey.length(rows.segment(), rows.keyOffset(), rows.keyLength()) == prefix.length) {
          return rows.payload();
        }
      }
      return null;
    }
  }

  private static boolean find(Level level, MemoryBudget budget, Probe probe) {
    try {
      return (boolean) FIND.invokeExact(level, budget, probe);
    } catch (Throwable e) {
      throw Resources.rethrown(e);
    }
  }
}
