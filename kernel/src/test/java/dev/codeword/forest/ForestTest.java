package dev.codeword.forest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.MergeOptions;
import dev.codeword.monitor.Statistics;
import dev.codeword.monitor.Statistics.Counter;
import dev.codeword.run.Level;
import dev.codeword.run.RunFile;
import dev.codeword.run.RunOptions;
import dev.codeword.testing.Folders;
import dev.codeword.testing.Keys;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Seeks;
import dev.codeword.testing.Shape;
import dev.codeword.testing.WatchedDisk;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ForestTest {
  private static final MergePolicy NEWEST = MergePolicy.newestWins(UserKey.whole());

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(64);
  private final SplittableRandom random = new SplittableRandom(1);

  /** Its forces cost no time. */
  private final WatchedDisk disk = new WatchedDisk((_, _) -> {});

  private final AtomicInteger fileCount = new AtomicInteger();
  @TempDir Path dir;

  @AfterEach
  void nothingIsLeft() {
    assertEquals(0, budget.used());
    assertEquals(0, disk.openFiles());
  }

  @ParameterizedTest
  @EnumSource
  void mergesAndTheirSeeksMatchAMap(Model model) {
    for (int count : new int[] {0, 1, 2, 7}) {
      List<List<Row>> runs = model.runs(count, 600, random);
      List<Row> all = runs.stream().flatMap(List::stream).toList();
      List<Path> files = store(runs);
      MergeOptions options = MergeOptions.defaults().threads(count == 2 ? 2 : 1);
      model
          .outcomes(runs)
          .forEach(
              (policy, expected) -> {
                try (Cursor rows = Forest.merge(budget, read(files), policy, options)) {
                  assertIterableEquals(expected, Oracle.read(rows));
                  for (int i = 0; i < 12 && !all.isEmpty(); i++) {
                    rows.seek(Keys.near(all, random));
                    rows.next();
                    byte[] key = Keys.near(all, random);
                    rows.seek(key);
                    assertIterableEquals(Keys.between(expected, key, null), Oracle.read(rows));
                  }
                  Seeks.check(expected, all, rows, 20, random);
                }
              });
    }
  }

  /** A look-up stops at the first run that has the key, so the newer versions are dealt first. */
  @ParameterizedTest
  @EnumSource
  void lookUpsMatchAMap(Model model) {
    List<Row> all =
        Oracle.sorted(model.runs(4, 600, random).stream().flatMap(List::stream).toList());
    List<List<Row>> runs = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    Map<ByteBuffer, Integer> depths = new HashMap<>();
    List<Row> absent = model.runs(1, 600, random).getFirst();
    for (Row row : all) {
      int depth = depths.merge(model.userKeyOf(row), random.nextInt(2), Integer::sum);
      runs.get(Math.min(2, depth)).add(row);
    }
    RunOptions options = RunOptions.defaults().blockBytes(256).filter(model.userKey(), 10);
    List<RunFile> files =
        store(runs, options).stream().map(path -> RunFile.open(budget, path)).toList();
    files.forEach(file -> file.verifyWith(model.userKey()));
    List<Level> levels = files.stream().map(Level::of).toList();
    model
        .outcomes(runs)
        .forEach(
            (policy, rows) -> {
              Map<ByteBuffer, byte[]> expected = new HashMap<>();
              rows.forEach(row -> expected.putIfAbsent(model.userKeyOf(row), row.payload()));
              for (int i = 0; i < 200; i++) {
                List<Row> source = i % 2 == 0 ? all : absent;
                ByteBuffer key = model.userKeyOf(source.get(random.nextInt(source.size())));
                byte[] userKey = new byte[key.remaining()];
                key.get(0, userKey);
                assertArrayEquals(
                    expected.get(key), Forest.get(budget, levels, policy, userKey).orElse(null));
              }
            });
    files.forEach(RunFile::close);
  }

  @Test
  void aFilterSeesTheWinnersAndKeepsDropsOrRewritesThem() {
    List<List<Row>> runs = Model.WHOLE.runs(3, 600, random);
    List<Row> all = Oracle.sorted(runs.stream().flatMap(List::stream).toList());
    VersionFilter filter =
        version -> {
          if (version.keyLength() % 3 == 1) {
            version.rewrite(Arrays.copyOf(version.key(), 700));
          }
          return version.keyLength() % 3 != 2;
        };
    List<Row> expected =
        Oracle.distinct(all).stream()
            .filter(row -> row.key().length % 3 != 2)
            .map(
                row ->
                    row.key().length % 3 == 0
                        ? row
                        : new Row(row.key(), Arrays.copyOf(row.key(), 700)))
            .toList();
    Seeks.check(
        expected,
        all,
        Forest.merge(budget, read(store(runs)), NEWEST.filtering(filter)),
        20,
        random);
  }

  @Test
  void inputsAreClosedWhateverArgumentIsNull() {
    List<Path> files = store(List.of(List.of(), List.of()));
    CompactionOptions options = CompactionOptions.defaults();
    List<Executable> calls =
        List.of(
            () -> Forest.merge(budget, read(files), null),
            () -> Forest.merge(budget, read(files), NEWEST, null),
            () -> Forest.merge(null, read(files), NEWEST),
            () -> Forest.compact(budget, read(files), null, _ -> name()),
            () -> Forest.compact(budget, read(files), NEWEST, _ -> name(), null),
            () -> Forest.compact(null, read(files), NEWEST, _ -> name(), options));
    for (Executable call : calls) {
      assertThrows(NullPointerException.class, call);
      assertEquals(0, disk.openFiles());
    }
  }

  @ParameterizedTest
  @EnumSource
  void compactionMatchesAMapAndNeverSplitsAUserKey(Model model) {
    List<List<Row>> runs = model.runs(5, 600, random);
    List<Path> inputs = store(runs);
    CompactionOptions options = CompactionOptions.defaults().targetBytes(100);
    model
        .outcomes(runs)
        .forEach(
            (policy, expected) -> {
              List<Row> written = new ArrayList<>();
              List<Path> files = Forest.compact(budget, read(inputs), policy, _ -> name(), options);
              assertTrue(files.size() > 1);
              for (Path file : files) {
                List<Row> rows = verifiedRows(file);
                if (!written.isEmpty()) {
                  assertNotEquals(
                      model.userKeyOf(written.getLast()), model.userKeyOf(rows.getFirst()));
                }
                written.addAll(rows);
              }
              assertIterableEquals(expected, written);
            });
  }

  @Test
  void filesHaveTheTargetSize() throws IOException {
    List<Path> inputs = store(List.of(Oracle.sorted(Shape.RANDOM.rows(30_000, 1))));
    CompactionOptions options = CompactionOptions.defaults().targetBytes(100_000);
    List<Path> files = Forest.compact(budget, read(inputs), NEWEST, _ -> name(), options);
    assertEquals(5, files.size());
    for (Path file : files.subList(0, 4)) {
      assertEquals(100_000.0, (double) Files.size(file), 1000.0);
    }
  }

  @Test
  void aCompactionThatLeavesNoRowWritesNoFileAndCanStillBeCancelled() {
    List<Path> inputs = store(List.of(Oracle.sorted(Shape.RANDOM.rows(3000, 1))));
    MergePolicy nothing = NEWEST.dropping((_, _, _, _) -> true);
    assertEquals(List.of(), Forest.compact(budget, read(inputs), nothing, _ -> name()));
    CompactionOptions cancelled = CompactionOptions.defaults().cancelWhen(() -> true);
    assertThrows(
        CancellationException.class,
        () -> Forest.compact(budget, read(inputs), nothing, _ -> name(), cancelled));
  }

  @Test
  void aNameThatIsTakenUndoesTheCompaction() throws IOException {
    List<Row> rows = Oracle.sorted(Shape.RANDOM.rows(100, 1));
    List<Path> inputs = store(List.of(rows));
    CompactionOptions options = CompactionOptions.defaults().targetBytes(1);
    var e =
        assertThrows(
            UncheckedIOException.class,
            () ->
                Forest.compact(
                    budget,
                    read(inputs),
                    NEWEST,
                    n -> n < 3 ? name() : inputs.getFirst(),
                    options));
    assertTrue(e.getMessage().contains("it exists"), e.getMessage());
    assertEquals(1, Folders.list(dir).size());
    assertEquals(rows, verifiedRows(inputs.getFirst()));
  }

  @Test
  void keysThatDoNotFitTheUserKeyAreRefused() {
    MergePolicy policy = MergePolicy.newestWins(UserKey.allButLast(1));
    for (List<String> keys : List.of(List.of("a1", "a50", "a9"), List.of(""))) {
      List<Row> rows = keys.stream().map(key -> Row.numbered(key.getBytes(UTF_8), 0)).toList();
      Cursor merged = Forest.merge(budget, List.of(Oracle.cursor(budget, rows)), policy);
      assertThrows(IllegalArgumentException.class, merged::next);
    }
    MergePolicy all = MergePolicy.keepAll(UserKey.whole());
    assertThrows(IllegalStateException.class, () -> all.dropping(Tombstones.emptyPayload()));
  }

  /** A pass through a tree of 64 leaves plays six matches. The fast path asks one code a row. */
  @Test
  void disjointAndClusteredRunsTakeTheFastPath() {
    assertEquals(6.0, matchesPerRow(1), 0.1, "interleaved");
    assertEquals(1.1, matchesPerRow(200), 0.1, "clustered");
    assertEquals(1.0, matchesPerRow(1000), 0.05, "disjoint");
  }

  private double matchesPerRow(int clusterRows) {
    List<List<Row>> runs =
        IntStream.range(0, 64).<List<Row>>mapToObj(_ -> new ArrayList<>()).toList();
    for (int i = 0; i < 64_000; i++) {
      byte[] key = ByteBuffer.allocate(Integer.BYTES).putInt(i).array();
      runs.get(i / clusterRows * 37 % 64).add(Row.numbered(key, i));
    }
    Statistics statistics = new Statistics();
    CompactionOptions options =
        CompactionOptions.defaults().merge(MergeOptions.defaults().statistics(statistics));
    List<Path> files = Forest.compact(budget, read(store(runs)), NEWEST, _ -> name(), options);
    assertEquals(64_000, verifiedRows(files.getFirst()).size());
    assertEquals(0, statistics.get(Counter.KEY_COMPARISONS));
    return statistics.get(Counter.ROW_COMPARISONS) / 64_000.0;
  }

  private List<Row> verifiedRows(Path file) {
    try (RunFile run = RunFile.open(budget, file);
        Cursor rows = run.scan(budget)) {
      run.verify();
      return Oracle.read(rows);
    }
  }

  private Path name() {
    return disk.watch(dir.resolve(fileCount.getAndIncrement() + ".run"));
  }

  private List<Path> store(List<List<Row>> runs) {
    return store(runs, RunOptions.defaults().blockBytes(1024));
  }

  private List<Path> store(List<List<Row>> runs, RunOptions options) {
    List<Path> files = new ArrayList<>();
    for (List<Row> run : runs) {
      files.add(name());
      RunFile.write(budget, files.getLast(), Oracle.cursor(budget, run), options);
    }
    return files;
  }

  private List<Cursor> read(List<Path> files) {
    return files.stream().map(file -> RunFile.read(budget, file)).toList();
  }
}
