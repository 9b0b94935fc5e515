package dev.codeword.forest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.MemoryRun;
import dev.codeword.cursor.RowSource;
import dev.codeword.forest.VersionedKey.Kind;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.Merge;
import dev.codeword.merge.MergeOptions;
import dev.codeword.monitor.Statistics;
import dev.codeword.run.Level;
import dev.codeword.run.RangeTombstone;
import dev.codeword.run.RunFile;
import dev.codeword.run.RunOptions;
import dev.codeword.run.RunSummary;
import dev.codeword.run.RunWriter;
import dev.codeword.sort.Sorter;
import dev.codeword.testing.MemoryFile;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Seeks;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Versioned keys, and single cases of what is done with them. */
class VersionsTest {
  private static final MergePolicy VERSIONED = MergePolicy.versioned();
  private static final MergePolicy SUM =
      VERSIONED.folding(
          (newer, older) -> newer.rewrite(bytes("" + (number(newer) + number(older)))));

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(16);
  private final SplittableRandom random = new SplittableRandom(1);
  private final List<RunFile> runs = new ArrayList<>();

  @AfterEach
  void nothingIsLeft() {
    runs.forEach(RunFile::close);
    assertEquals(0, budget.used());
  }

  @Test
  void keysSortByUserKeyAndThenNewestFirstAndDecode() {
    History keys = new History(random);
    for (int i = 0; i < 3000; i++) {
      byte[] start = bytes("x".repeat(random.nextInt(20)));
      byte[] a = History.concat(start, keys.userKey());
      byte[] b = History.concat(start, keys.userKey());
      long first = random.nextLong() >>> random.nextInt(8, 64);
      long second = first ^ (1L << random.nextInt(56));
      Kind kind = List.of(Kind.values()).get(i % 3);
      byte[] key = VersionedKey.of(a, first, kind);
      int order = Integer.signum(Arrays.compareUnsigned(a, b));
      assertEquals(
          order != 0 ? order : Long.compare(second, first),
          Integer.signum(Arrays.compareUnsigned(key, VersionedKey.of(b, second, Kind.VALUE))));
      assertEquals(order >= 0, Arrays.compareUnsigned(key, VersionedKey.before(b)) > 0);
      assertEquals(order <= 0, Arrays.compareUnsigned(key, VersionedKey.after(b)) < 0);
      MemorySegment segment = MemorySegment.ofArray(History.concat(key, new byte[i % 50]));
      byte[] target = new byte[key.length + i % 40];
      assertArrayEquals(
          a, Arrays.copyOf(target, VersionedKey.userKey(segment, 0, key.length, target)));
      assertEquals(first, VersionedKey.sequence(segment, 0, key.length));
      assertEquals(first, VersionedKey.sequence(key));
      assertEquals(kind, VersionedKey.kind(segment, 0, key.length));
    }
    assertEquals(
        "61010101020200" + "fffffffffffefd" + "fe",
        HexFormat.of().formatHex(VersionedKey.of(bytes("a\0\1\2"), 0x102, Kind.VALUE)));
  }

  @Test
  void aFoldStopsAtAValueOrATombstone() {
    add(
        row("a", 3, Kind.OPERAND, "1"),
        row("b", 6, Kind.OPERAND, "1"),
        row("c", 7, Kind.OPERAND, "1"));
    add(row("a", 2, Kind.TOMBSTONE, ""), row("b", 5, Kind.VALUE, "10"));
    add(row("a", 1, Kind.VALUE, "100"), row("b", 4, Kind.VALUE, "100"));
    Row a = row("a", 3, Kind.VALUE, "1");
    Row b = row("b", 6, Kind.VALUE, "11");
    Oracle.assertRows(List.of(a, b, row("c", 7, Kind.OPERAND, "1")), merge(SUM));
    Oracle.assertRows(List.of(a, b, row("c", 7, Kind.VALUE, "1")), merge(SUM.asOf(9)));
    assertEquals("11", get(SUM, "b"));
    assertThrows(IllegalArgumentException.class, () -> get(VERSIONED, "b"));
  }

  @Test
  void aValueThatAFilterDropsHidesTheOlderOnes() {
    add(row("a", 3, Kind.VALUE, "0"), row("b", 4, Kind.VALUE, "7"), row("c", 5, Kind.OPERAND, "0"));
    add(row("a", 1, Kind.VALUE, "5"), row("d", 2, Kind.TOMBSTONE, ""));
    MergePolicy expiring =
        VERSIONED.filtering(
            version -> {
              version.rewrite(bytes("seen " + number(version)));
              return number(version) > 0;
            });
    Row b = row("b", 4, Kind.VALUE, "seen 7");
    Oracle.assertRows(
        List.of(row("a", 3, Kind.TOMBSTONE, ""), b, row("d", 2, Kind.TOMBSTONE, "")),
        merge(expiring));
    Oracle.assertRows(List.of(b), merge(expiring.bottommost()));
    assertEquals(null, get(expiring, "a"));
    assertEquals("seen 7", get(expiring, "b"));
  }

  @Test
  void aBoundedSeekToADeletedKeyReadsLittle() {
    for (Kind kind : List.of(Kind.TOMBSTONE, Kind.VALUE)) {
      long sequence = kind == Kind.VALUE ? 1 : 2;
      add(
          IntStream.range(100_000, 120_000)
              .mapToObj(i -> row("" + i, sequence, kind, ""))
              .toArray(Row[]::new));
    }
    Statistics statistics = new Statistics();
    MergeOptions counted = MergeOptions.defaults().statistics(statistics);
    try (Cursor rows = Forest.merge(budget, scans(), VERSIONED.asOf(2), counted)) {
      rows.limitTo(VersionedKey.before(bytes("110000")), VersionedKey.after(bytes("110000")));
      assertFalse(rows.next());
      assertTrue(statistics.get(Statistics.Counter.ROWS) <= 8);
      rows.seekLast();
      assertFalse(rows.next());
      assertTrue(statistics.get(Statistics.Counter.ROWS) <= 64);
    }
  }

  @Test
  void aUserKeyWithMoreVersionsThanTheBudgetHoldsIsReadInReverse() {
    List<Row> rows = new ArrayList<>(List.of(row("a", 1, Kind.VALUE, "1")));
    String one = "0".repeat(99) + "1";
    IntStream.range(0, 10_000).forEach(i -> rows.add(row("b", 10_001 - i, Kind.OPERAND, one)));
    rows.add(row("c", 1, Kind.VALUE, "1"));
    add(rows.toArray(Row[]::new));
    List<Row> expected =
        List.of(rows.getFirst(), row("b", 9001, Kind.VALUE, "9000"), rows.getLast());
    Seeks.check(
        expected, rows, Forest.merge(budget.share(300 << 10), scans(), SUM.asOf(9001)), 6, random);
  }

  @Test
  void rangeTombstonesAreCutBetweenFilesAndJoinedAgain() {
    add(row("b", 5, Kind.VALUE, "1"), row("d", 6, Kind.VALUE, "1"));
    RangeTombstone wide = range("a", "z", 4);
    compact(scans(), VERSIONED.deleting(List.of(wide, range("c", "e", 2))), 1);
    assertEquals(List.of(range("a", "d", 4)), runs.get(0).rangeTombstones());
    assertEquals(List.of(range("d", "z", 4)), runs.get(1).rangeTombstones());
    compact(List.of(Level.of(runs).scan(budget)), VERSIONED.retaining(3).bottommost(), 1 << 20);
    assertEquals(List.of(wide), runs.getFirst().rangeTombstones());

    Cursor part = runs.getFirst().scan(budget, VersionedKey.before(bytes("x")), null);
    RunSummary onlyRange =
        compact(List.of(part), MergePolicy.keepAll(UserKey.whole()), 1).getFirst();
    assertEquals(List.of(range("x", "z", 4)), runs.getFirst().rangeTombstones());
    assertEquals(0, onlyRange.rowCount());
    assertArrayEquals(bytes("z"), VersionedKey.userKey(onlyRange.upperBound()));
    assertEquals(List.of(), compact(scans(), VERSIONED.bottommost(), 1));
  }

  @Test
  void rangeTombstonesSurviveACopyAndAreNeverIgnored() {
    compact(List.of(), VERSIONED.deleting(List.of(range("a", "z", 4))), 1);
    MemoryFile copy = new MemoryFile();
    try (RunWriter writer = RunWriter.create(budget, copy, RunOptions.defaults())) {
      writer.addAll(Merge.of(budget, scans()));
      writer.finish();
      assertEquals(1, writer.summary().orElseThrow().rangeTombstoneCount());
    }
    try (MemoryRun pinned = MemoryRun.copyOf(budget, runs.getFirst().scan(budget))) {
      List<Cursor> inputs =
          List.of(pinned.scan(), Oracle.cursor(budget, List.of(row("b", 3, Kind.VALUE, ""))));
      Oracle.assertRows(List.of(), Forest.merge(budget, inputs, VERSIONED.asOf(4)));
    }
    try (Sorter sorter = Sorter.open(budget)) {
      assertThrows(IllegalArgumentException.class, () -> sorter.addRun(scans().getFirst()));
      Oracle.assertRows(List.of(), sorter.finish());
    }
    MergePolicy blind = MergePolicy.newestWins(UserKey.versioned());
    assertThrows(IllegalArgumentException.class, () -> merge(blind));
    List<Level> levels = List.of(Level.of(runs));
    byte[] key = VersionedKey.before(bytes("b"));
    assertThrows(IllegalArgumentException.class, () -> Forest.get(budget, levels, blind, key));
    MergePolicy all = MergePolicy.keepAll(UserKey.versioned());
    assertThrows(IllegalArgumentException.class, () -> Forest.get(budget, levels, all, key));
  }

  @Test
  void aScanPaysForTheRangeTombstonesOfAFileThatItHasClosed() {
    MemoryFile file = new MemoryFile();
    RunSummary summary;
    try (RunWriter writer = RunWriter.create(budget, file, RunOptions.defaults())) {
      writer.add(VersionedKey.of(bytes("a"), 2, Kind.VALUE));
      IntStream.range(0, 1000).forEach(i -> writer.add(range("a", "b".repeat(1000) + i, 1)));
      writer.finish();
      summary = writer.summary().orElseThrow();
    }
    Level lazy = Level.of(List.of(summary), _ -> file.open(budget));
    try (Cursor rows = Forest.merge(budget, List.of(lazy.scan(budget)), VERSIONED)) {
      assertTrue(rows.next());
      assertTrue(budget.used() > 1000 * 1000, budget.used() + " bytes");
    }
  }

  @Test
  void snapshotsAddUpAndACompactionRefusesTheViewOfARead() {
    add(row("a", 3, Kind.VALUE, "3"), row("a", 2, Kind.VALUE, "2"), row("a", 1, Kind.VALUE, "1"));
    assertThrows(IllegalArgumentException.class, () -> compact(scans(), VERSIONED.asOf(1), 1));
    assertEquals(3, compact(scans(), VERSIONED.retaining(1).retaining(2), 1).getFirst().rowCount());
    assertEquals(2, compact(scans(), VERSIONED.asOf(1).retaining(2), 1).getFirst().rowCount());
  }

  @Test
  void aFolderCannotRewriteTheOlderVersion() {
    add(row("a", 2, Kind.OPERAND, "2"), row("a", 1, Kind.VALUE, "1"));
    MergePolicy backward = VERSIONED.folding((newer, older) -> older.rewrite(newer.payload()));
    assertThrows(IllegalStateException.class, () -> get(backward, "a"));
  }

  @Test
  void misuseIsRefused() {
    NavigableMap<byte[], byte[]> signed = new TreeMap<>(Arrays::compare);
    assertThrows(IllegalArgumentException.class, () -> RowSource.of(signed));
    assertThrows(
        IllegalArgumentException.class, () -> VersionedKey.of(bytes(""), 1L << 56, Kind.VALUE));
    assertThrows(IllegalArgumentException.class, () -> VERSIONED.retaining(1, -1));
    assertThrows(IllegalArgumentException.class, () -> range("a", "a", 1));
    assertThrows(IllegalStateException.class, () -> VERSIONED.dropping(Tombstones.emptyPayload()));
    assertThrows(IllegalStateException.class, () -> MergePolicy.keepAll(UserKey.whole()).asOf(1));
    add(new Row(bytes("no versioned key"), bytes("")));
    assertThrows(IllegalArgumentException.class, merge(VERSIONED)::next);
  }

  /** Replaces the runs by the result. */
  private List<RunSummary> compact(List<Cursor> inputs, MergePolicy policy, int targetBytes) {
    List<MemoryFile> files = List.of(new MemoryFile(), new MemoryFile());
    CompactionOptions options = CompactionOptions.defaults().targetBytes(targetBytes);
    List<RunSummary> summaries = Forest.compactInto(budget, inputs, policy, files::get, options);
    runs.forEach(RunFile::close);
    runs.clear();
    files.subList(0, summaries.size()).forEach(file -> runs.add(file.open(budget)));
    return summaries;
  }

  private void add(Row... rows) {
    runs.add(MemoryFile.of(List.of(rows), RunOptions.defaults()).open(budget));
  }

  private List<Cursor> scans() {
    return runs.stream().map(run -> run.scan(budget)).toList();
  }

  private Cursor merge(MergePolicy policy) {
    return Forest.merge(budget, scans(), policy);
  }

  private String get(MergePolicy policy, String key) {
    return Forest.get(budget, runs.stream().map(Level::of).toList(), policy, bytes(key))
        .map(value -> new String(value, UTF_8))
        .orElse(null);
  }

  private static Row row(String userKey, long sequence, Kind kind, String payload) {
    return new Row(VersionedKey.of(bytes(userKey), sequence, kind), bytes(payload));
  }

  private static RangeTombstone range(String from, String to, long sequence) {
    return new RangeTombstone(bytes(from), bytes(to), sequence);
  }

  private static long number(Version version) {
    return Long.parseLong(new String(version.payload(), UTF_8));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(UTF_8);
  }
}
