package dev.codeword.forest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.forest.VersionedKey.Kind;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.merge.MergeOptions;
import dev.codeword.run.BlockCodec;
import dev.codeword.run.RangeTombstone;
import dev.codeword.run.RunFile;
import dev.codeword.run.RunOptions;
import dev.codeword.run.RunSummary;
import dev.codeword.run.RunWriter;
import dev.codeword.testing.MemoryFile;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.WatchedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writers and compactions finish in the budget that they name, whatever others take. */
class LeastBudgetTest {
  private final MemoryBudget ample = MemoryBudget.ofMebibytes(64);
  private final SplittableRandom random = new SplittableRandom(1);

  /** What the other user has taken. */
  private long taken;

  @Test
  void writersFinishInTheirLeastBudget() {
    for (int trial = 0; trial < 40; trial++) {
      int longest = 40 << random.nextInt(12);
      RunOptions options = options().longestRowBytes(longest);
      List<Row> rows = rows(longest, 0);
      MemoryBudget budget = MemoryBudget.of(options.leastBudget() << (trial % 4 == 0 ? 3 : 0));
      MemoryFile file = new MemoryFile();
      try (RunWriter writer = RunWriter.create(budget, file, options)) {
        for (Row row : rows.subList(0, rows.size() / 2)) {
          takeAll(budget);
          writer.add(row.key(), row.payload());
        }
        writer.addAll(Oracle.cursor(ample, rows.subList(rows.size() / 2, rows.size())));
        writer.finish();
      }
      assertEquals(rows, read(List.of(file)));
      giveBack(budget);
      MemoryBudget less = MemoryBudget.of(options.leastBudget() - 1);
      assertRefused("the writer of the run file", () -> RunWriter.create(less, file, options));
    }
  }

  @Test
  void compactionsFinishInTheirLeastBudget() {
    for (int trial = 0; trial < 40; trial++) {
      int longest = 40 << random.nextInt(12);
      List<List<Row>> runs =
          IntStream.range(0, random.nextInt(1, 12)).mapToObj(i -> rows(longest, i)).toList();
      MergePolicy policy = policy(longest);
      CompactionOptions options =
          CompactionOptions.defaults()
              .longestRowBytes(longest)
              .output(options())
              .targetBytes(20L * longest)
              .merge(MergeOptions.defaults().threads(1 + trial % 2));
      long least = Forest.leastBudget(runs.size(), policy, options);
      MemoryBudget budget = MemoryBudget.of(least << (trial % 3 == 0 ? 4 : 0));
      List<MemoryFile> files = new ArrayList<>();
      Consumer<MemoryBudget> compact =
          within ->
              Forest.compactInto(
                  within,
                  cursors(runs),
                  policy,
                  _ -> {
                    takeAll(within);
                    files.add(new MemoryFile());
                    return files.getLast();
                  },
                  options.cancelWhen(() -> takeAll(within)));
      compact.accept(budget);
      try (Cursor expected = Forest.merge(ample, cursors(runs), policy)) {
        assertEquals(Oracle.read(expected), read(files));
      }
      giveBack(budget);
      assertRefused("a compaction", () -> compact.accept(MemoryBudget.of(least - 1)));
    }
    assertEquals(0, ample.used());
  }

  @Test
  void aForestThatIsRefusedMemoryAtAnyPointGivesAllBack() {
    MergePolicy policy = MergePolicy.combining(UserKey.whole(), (_, _, _, _) -> {});
    List<Row> rows = List.of(new Row(new byte[1], new byte[1]));
    int refusals = 0;
    for (int bytes = 1024; bytes < 96 << 10; bytes += 1024) {
      MemoryBudget budget = MemoryBudget.of(bytes);
      try (Cursor merged = Forest.merge(budget, cursors(List.of(rows, rows, rows)), policy)) {
        assertTrue(merged.next());
      } catch (BudgetExceededException e) {
        refusals++;
      }
      assertEquals(0, budget.used() + ample.used(), "under " + bytes + " bytes");
    }
    assertTrue(refusals > 0 && refusals < 95, refusals + " refusals");
  }

  @Test
  void aCompactionSetsAsideWhatItsRangeTombstonesNeed() {
    List<RangeTombstone> ranges =
        IntStream.range(2, 200)
            .mapToObj(i -> new RangeTombstone(new byte[] {(byte) i}, new byte[] {(byte) i, 9}, 0))
            .toList();
    MergePolicy policy = MergePolicy.versioned().deleting(ranges);
    CompactionOptions options = CompactionOptions.defaults().longestRowBytes(4096);
    MemoryBudget budget =
        MemoryBudget.of(Forest.leastBudget(1, policy, options) + 2L * ranges.size() * 103);
    List<Cursor> inputs = cursors(List.of(rows(4096, 1)));
    var summaries =
        Forest.compactInto(
            budget,
            inputs,
            policy,
            _ -> new MemoryFile(),
            options.cancelWhen(() -> takeAll(budget)));
    assertEquals(ranges.size(), summaries.getFirst().rangeTombstoneCount());
    giveBack(budget);
  }

  @Test
  void rangeTombstonesThatAreCutAtLongKeysNeedNoMore() {
    byte[] filler = "x".repeat(400).getBytes(UTF_8);
    List<Row> rows =
        IntStream.range(2, 5)
            .mapToObj(
                i ->
                    new Row(
                        VersionedKey.of(
                            History.concat(new byte[] {(byte) i}, filler),
                            999,
                            VersionedKey.Kind.VALUE),
                        new byte[0]))
            .toList();
    List<RangeTombstone> ranges =
        IntStream.range(0, 300)
            .mapToObj(i -> new RangeTombstone(new byte[] {2}, new byte[] {9}, i))
            .toList();
    MergePolicy policy =
        MergePolicy.versioned().deleting(ranges).retaining(LongStream.range(0, 300).toArray());
    CompactionOptions options = CompactionOptions.defaults().longestRowBytes(512).targetBytes(1);
    MemoryBudget budget =
        MemoryBudget.of(Forest.leastBudget(1, policy, options) + 2L * ranges.size() * 102);
    var summaries =
        Forest.compactInto(
            budget,
            cursors(List.of(rows)),
            policy,
            _ -> new MemoryFile(),
            options.cancelWhen(() -> takeAll(budget)));
    assertEquals(
        List.of(300L, 300L, 300L),
        summaries.stream().map(RunSummary::rangeTombstoneCount).toList());
    giveBack(budget);
  }

  /** A finished sort leaves an eighth of its budget, which is 64 KiB of 512. */
  @Test
  void shortRowsAreWrittenWithDeflateIn64KiB(@TempDir Path dir) {
    RunOptions deflated = RunOptions.defaults().codec(BlockCodec.deflate());
    assertTrue(deflated.leastBudget() <= 48 << 10, deflated.leastBudget() + " bytes");
    Path path = new WatchedDisk((_, _) -> {}).watch(dir.resolve("run"));
    for (int count : new int[] {3000, 5000, 7000}) {
      List<Row> rows =
          Oracle.sorted(
              IntStream.range(0, count).mapToObj(i -> new Row(bytes(10), new byte[90])).toList());
      MemoryBudget budget = MemoryBudget.of(512 << 10);
      budget.reserve(448 << 10);
      assertEquals(count, RunFile.write(budget, path, Oracle.cursor(ample, rows), deflated));
      Oracle.assertRows(rows, RunFile.read(budget, path));
    }
  }

  @Test
  void aRowBeyondThePromiseOrAScanWithoutRoomNamesWhoAsked() {
    MemoryBudget budget = MemoryBudget.of(64 << 10);
    RunWriter writer = RunWriter.create(budget, new MemoryFile(), RunOptions.defaults());
    assertRefused("the writer of the run file", () -> writer.add(new byte[100_000]));
    try (RunFile run = MemoryFile.of(rows(100, 0), RunOptions.defaults()).open(budget)) {
      assertRefused("a scan of the run file", run.scan(budget.share(9000))::next);
    }
    assertEquals(0, budget.used());
  }

  private static void assertRefused(String who, Runnable work) {
    String message = assertThrows(BudgetExceededException.class, work::run).getMessage();
    assertTrue(message.startsWith(who) && message.contains("cannot go on"), message);
  }

  private RunOptions options() {
    RunOptions options = RunOptions.defaults().blockBytes(64 << random.nextInt(10));
    options = random.nextBoolean() ? options : options.codec(BlockCodec.deflate());
    return random.nextBoolean() ? options : options.filter(UserKey.versioned(), 10);
  }

  /** Folds and filters make rows as long as they may be. */
  private MergePolicy policy(int longest) {
    MergePolicy growing =
        MergePolicy.versioned()
            .folding((newer, _) -> newer.rewrite(new byte[longest - newer.keyLength()]));
    return switch (random.nextInt(5)) {
      case 0 -> MergePolicy.keepAll(UserKey.versioned());
      case 1 ->
          MergePolicy.combining(
              UserKey.versioned(), (first, _, _, _) -> first.resize(Math.min(first.length(), 4)));
      case 2 -> MergePolicy.versioned();
      case 3 -> growing;
      default ->
          growing.filtering(
              version -> {
                if (version.payloadLength() % 5 == 0) {
                  version.rewrite(new byte[longest - version.keyLength()]);
                }
                return true;
              });
    };
  }

  /** Mostly short rows; in the others the key or the payload is long, and long keys agree far. */
  private List<Row> rows(int longest, int sequence) {
    List<Row> rows = new ArrayList<>();
    for (int i = Math.min(300, 600_000 / longest); i >= 0; i--) {
      int length =
          random.nextInt(3) > 0 ? 20 : random.nextBoolean() ? longest : random.nextInt(20, longest);
      byte[] userKey = new byte[random.nextBoolean() ? 1 : length - 9];
      Arrays.fill(userKey, (byte) 7);
      userKey[userKey.length - 1] = (byte) random.nextInt(2, 200);
      byte[] key = VersionedKey.of(userKey, 1000L * sequence + i, Kind.OPERAND);
      rows.add(new Row(key, bytes(length - key.length)));
    }
    return Oracle.sorted(rows);
  }

  private byte[] bytes(int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }

  private List<Cursor> cursors(List<List<Row>> runs) {
    return runs.stream().map(rows -> Oracle.cursor(ample, rows)).toList();
  }

  private List<Row> read(List<MemoryFile> files) {
    List<Row> rows = new ArrayList<>();
    for (MemoryFile file : files) {
      try (RunFile run = file.open(ample);
          Cursor cursor = run.scan(ample)) {
        rows.addAll(Oracle.read(cursor));
      }
    }
    return rows;
  }

  /** Returns false, so that it can stand for a condition to cancel on. */
  private boolean takeAll(MemoryBudget budget) {
    long free = budget.available();
    taken += budget.tryReserve(free) ? free : 0;
    return false;
  }

  private void giveBack(MemoryBudget budget) {
    budget.release(taken);
    taken = 0;
    assertEquals(0, budget.used());
  }
}
