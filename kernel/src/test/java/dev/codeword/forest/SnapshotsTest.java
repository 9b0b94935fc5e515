package dev.codeword.forest;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSource;
import dev.codeword.forest.VersionedKey.Kind;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.BlockCache;
import dev.codeword.run.Level;
import dev.codeword.run.RangeTombstone;
import dev.codeword.run.ReadOptions;
import dev.codeword.run.RunFile;
import dev.codeword.run.RunOptions;
import dev.codeword.run.RunSummary;
import dev.codeword.testing.MemoryFile;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Seeks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A forest of versioned keys is flushed and compacted at random, and read at each snapshot. */
class SnapshotsTest {
  private static final MergePolicy FOLDING = MergePolicy.versioned().folding(History.APPEND);

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(64);
  private final BlockCache cache = BlockCache.of(budget.share(1 << 20));
  private final List<RunFile> open = new ArrayList<>();
  private final List<Level> levels = new ArrayList<>();
  private final List<Long> snapshots = new ArrayList<>();
  private SplittableRandom random;
  private History history;

  @AfterEach
  void nothingIsLeft() {
    open.forEach(RunFile::close);
    cache.close();
    assertEquals(0, budget.used());
  }

  /** Set the property to try more. */
  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("codeword.seeds", 3));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void everySnapshotReadsWhatWasWrittenUpToIt(int seed) {
    random = new SplittableRandom(seed);
    history = new History(random);
    for (int round = 0; round < 12; round++) {
      NavigableMap<byte[], byte[]> memtable = new TreeMap<>(Arrays::compareUnsigned);
      List<RangeTombstone> ranges = new ArrayList<>();
      int count = 1 + random.nextInt(300);
      history.write(count, memtable, ranges);
      snapshots.add((long) history.newest() - random.nextInt(count));
      snapshots.removeIf(_ -> random.nextInt(4) == 0);
      assertScan(memtable, ranges, history.newest());
      levels.addFirst(
          compact(List.of(Cursor.of(budget, RowSource.of(memtable))), policy().deleting(ranges)));
      if (random.nextBoolean()) {
        int from = random.nextInt(levels.size());
        compactLevels(from, random.nextInt(from, levels.size()) + 1, policy());
      }
      for (long sequence : readers()) {
        assertScan(new TreeMap<>(Arrays::compareUnsigned), List.of(), sequence);
        assertLookUps(sequence);
      }
    }
    assertCompactionKeepsJustWhatIsSeen();
  }

  private List<Long> readers() {
    return Stream.concat(snapshots.stream(), Stream.of((long) history.newest())).toList();
  }

  private MergePolicy policy() {
    return (random.nextInt(3) == 0 ? MergePolicy.versioned() : FOLDING).retaining(snapshotArray());
  }

  private long[] snapshotArray() {
    return snapshots.stream().mapToLong(Long::longValue).toArray();
  }

  private void compactLevels(int from, int to, MergePolicy policy) {
    List<Level> inputs = levels.subList(from, to);
    Level merged = compact(scans(inputs), to == levels.size() ? policy.bottommost() : policy);
    inputs.clear();
    levels.add(from, merged);
  }

  private Level compact(List<Cursor> inputs, MergePolicy policy) {
    RunOptions output = RunOptions.defaults().blockBytes(256).filter(UserKey.versioned(), 10);
    CompactionOptions options =
        CompactionOptions.defaults().output(output).targetBytes(1L << random.nextInt(6, 13));
    List<MemoryFile> files = new ArrayList<>();
    List<RunSummary> summaries =
        Forest.compactInto(budget, inputs, policy, _ -> added(files, new MemoryFile()), options);
    List<RunFile> runs = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      runs.add(added(open, files.get(i).open(budget, ReadOptions.defaults().cache(cache))));
      runs.getLast().verifyWith(UserKey.versioned());
      assertEquals(summaries.get(i), runs.getLast().summary().orElseThrow());
    }
    return random.nextBoolean()
        ? Level.of(runs)
        : Level.of(summaries, i -> runs.get(i).newHandle());
  }

  private static <T> T added(List<T> list, T item) {
    list.add(item);
    return item;
  }

  private List<Cursor> scans(List<Level> some) {
    return new ArrayList<>(some.stream().map(level -> level.scan(budget)).toList());
  }

  private void assertScan(
      NavigableMap<byte[], byte[]> memtable, List<RangeTombstone> ranges, long sequence) {
    List<Cursor> inputs = scans(levels);
    inputs.addFirst(Cursor.of(budget, RowSource.of(memtable)));
    Cursor cursor = Forest.merge(budget, inputs, FOLDING.deleting(ranges).asOf(sequence));
    List<Row> rows = Oracle.read(cursor);
    List<Row> expected = new ArrayList<>();
    history.stateAt(sequence).forEach((key, value) -> expected.add(new Row(key, value)));
    assertEquals(
        expected,
        rows.stream().map(row -> new Row(VersionedKey.userKey(row.key()), row.payload())).toList());
    rows.forEach(row -> assertEquals(Kind.VALUE, VersionedKey.kind(row.key())));
    List<Row> targets = new ArrayList<>();
    for (int i = 0; i < 10; i++) {
      byte[] key = VersionedKey.of(history.userKey(), random.nextInt(history.newest()), Kind.VALUE);
      targets.add(new Row(key, key));
      targets.add(new Row(VersionedKey.before(history.userKey()), key));
    }
    Seeks.check(rows, targets, cursor, 8, random);
  }

  private void assertLookUps(long sequence) {
    NavigableMap<byte[], byte[]> state = history.stateAt(sequence);
    for (int i = 0; i < 50; i++) {
      byte[] key = history.userKey();
      assertArrayEquals(
          state.get(key), Forest.get(budget, levels, FOLDING.asOf(sequence), key).orElse(null));
    }
  }

  private void assertCompactionKeepsJustWhatIsSeen() {
    compactLevels(0, levels.size(), FOLDING.retaining(snapshotArray()));
    List<Row> seen = new ArrayList<>();
    for (long sequence : readers()) {
      try (Cursor rows = Forest.merge(budget, scans(levels), FOLDING.asOf(sequence))) {
        Oracle.read(rows).forEach(row -> seen.add(withoutKind(row)));
      }
    }
    try (Cursor rows = levels.getFirst().scan(budget)) {
      for (Row row : Oracle.read(rows)) {
        assertTrue(
            VersionedKey.kind(row.key()) == Kind.TOMBSTONE || seen.contains(withoutKind(row)));
      }
    }
    compactLevels(0, 1, FOLDING);
    assertEquals(0, open.getLast().rangeTombstones().size());
    try (Cursor rows = levels.getFirst().scan(budget)) {
      assertEquals(history.stateAt(history.newest()).size(), Oracle.read(rows).size());
    }
  }

  private static Row withoutKind(Row row) {
    return new Row(Arrays.copyOf(row.key(), row.key().length - 1), new byte[0]);
  }
}
