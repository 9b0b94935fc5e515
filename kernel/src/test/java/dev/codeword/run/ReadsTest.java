package dev.codeword.run;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Keys;
import dev.codeword.testing.MemoryFile;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Seeks;
import dev.codeword.testing.Shape;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Look-ups, reverse scans, filters and the block cache. */
class ReadsTest {
  private static final RunOptions PLAIN = RunOptions.defaults();

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(64);
  private final MemoryBudget cacheBudget = budget.share(512 << 10);
  private final BlockCache cache = BlockCache.of(cacheBudget);
  private final ReadOptions cached = ReadOptions.defaults().cache(cache);
  private final SplittableRandom random = new SplittableRandom(1);

  @AfterEach
  void nothingIsLeft() {
    cache.close();
    assertEquals(0, budget.used());
  }

  @ParameterizedTest
  @EnumSource
  void lookUpsAndSeeksInBothDirectionsMatchTheRows(Shape shape) {
    List<Row> rows = Oracle.sorted(shape.rows(1500, 1));
    TreeMap<byte[], byte[]> first = new TreeMap<>(Arrays::compareUnsigned);
    rows.forEach(row -> first.putIfAbsent(row.key(), row.payload()));
    for (RunOptions options :
        List.of(
            PLAIN,
            PLAIN.blockBytes(64).filter(40),
            PLAIN.blockBytes(100_000).filter(10).codec(BlockCodec.deflate()))) {
      MemoryFile file = MemoryFile.of(rows, options);
      try (BlockCache large = BlockCache.of(budget)) {
        for (ReadOptions how : List.of(ReadOptions.defaults(), cached, cached.cache(large))) {
          try (RunFile run = file.open(budget, how)) {
            for (int i = 0; i < 60; i++) {
              byte[] key = Keys.near(rows, random);
              assertArrayEquals(first.get(key), run.get(key).orElse(null));
            }
            Seeks.check(rows, rows, run.scan(budget), 8, random);
            assertEquals(file.summary(), run.summary().orElseThrow());
          }
        }
      }
      try (RunFile run = file.open(budget)) {
        run.verify();
      }
    }
  }

  @Test
  void aFilterSparesTheReadsForMostAbsentKeysAndLosesNoKey() {
    List<Row> rows = numbered(30_000, 0);
    for (int[] bitsAndPassing : new int[][] {{10, 60}, {16, 500}}) {
      MemoryFile file = MemoryFile.of(rows, PLAIN.filter(bitsAndPassing[0]));
      try (RunFile run = file.open(budget)) {
        for (int i = 0; i < rows.size(); i += 7) {
          assertTrue(run.get(key(2 * i)).isPresent());
        }
        file.reads.set(0);
        for (int i = 0; i < rows.size(); i++) {
          assertTrue(run.get(key(2 * i + 1)).isEmpty());
        }
        assertTrue(file.reads.get() < rows.size() / bitsAndPassing[1], file.reads + " reads");
      }
    }
  }

  @Test
  void aLongScanUsesTheCacheAndDoesNotFlushIt() {
    List<Row> rows = numbered(20_000, 200);
    MemoryFile file = MemoryFile.of(rows, PLAIN);
    try (RunFile run = file.open(budget, cached)) {
      lookUp(run, 0, 20);
      Oracle.assertRows(rows, run.scan(budget));
      Oracle.assertRows(rows.subList(1, rows.size()), run.scan(budget, key(1), null));
      file.reads.set(0);
      lookUp(run, 0, 20);
      Oracle.assertRows(rows.subList(0, 200), run.scan(budget, null, key(400)));
      assertEquals(0, file.reads.get());
    }
  }

  @Test
  void aLongScanOfALevelBehindASeekDoesNotFlushTheCache() {
    List<Row> rows = numbered(20_000, 200);
    MemoryFile hot = MemoryFile.of(rows.subList(0, 2000), PLAIN);
    List<RunFile> files = new ArrayList<>();
    for (int from = 0; from < rows.size(); from += 400) {
      files.add(MemoryFile.of(rows.subList(from, from + 400), PLAIN).open(budget, cached));
    }
    try (RunFile often = hot.open(budget, cached)) {
      lookUp(often, 0, 20);
      Cursor scan = Level.of(files).scan(budget);
      scan.seek(key(0));
      Oracle.assertRows(rows, scan);
      hot.reads.set(0);
      lookUp(often, 0, 20);
      assertEquals(0, hot.reads.get());
    } finally {
      files.forEach(RunFile::close);
    }
  }

  @Test
  void blocksInUseOutliveAStreamOfOthers() {
    MemoryFile hot = MemoryFile.of(numbered(5000, 200), PLAIN);
    MemoryFile cold = MemoryFile.of(numbered(20_000, 200), PLAIN);
    try (RunFile often = hot.open(budget, cached);
        RunFile once = cold.open(budget, cached)) {
      lookUp(often, 0, 5);
      hot.reads.set(0);
      for (int i = 0; i < 200; i++) {
        lookUp(once, i, i + 1);
        lookUp(often, 0, 5);
      }
      assertEquals(0, hot.reads.get());
      cold.reads.set(0);
      lookUp(once, 0, 20);
      assertEquals(20, cold.reads.get(), "the cache has turned over");
      assertTrue(cacheBudget.used() > cacheBudget.limit() / 2);
    }
  }

  @Test
  void threadsShareACacheThatTurnsOverAndIsClosedUnderThem() {
    List<Row> rows = numbered(10_000, 200);
    try (RunFile run = MemoryFile.of(rows, PLAIN.blockBytes(2000)).open(budget, cached)) {
      List<CompletableFuture<Void>> readers = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        SplittableRandom own = new SplittableRandom(i);
        readers.add(
            CompletableFuture.runAsync(() -> read(run, rows, own), Thread.ofPlatform()::start));
      }
      readers.getFirst().join();
      cache.close();
      readers.forEach(CompletableFuture::join);
      lookUp(run, 0, 5);
    }
  }

  private void read(RunFile run, List<Row> rows, SplittableRandom own) {
    try (Cursor cursor = run.scan(budget)) {
      for (int i = 0; i < 1000; i++) {
        int at = own.nextInt(own.nextBoolean() ? 500 : rows.size() - 8);
        cursor.seek(rows.get(at).key());
        for (Row row : rows.subList(at, at + 8)) {
          assertTrue(cursor.next());
          assertEquals(row, new Row(cursor.key(), cursor.payload()));
        }
      }
    }
  }

  @Test
  void aCursorGoesOnWhenItsBlockHasLeftTheCache() {
    List<Row> rows = numbered(20_000, 200);
    try (RunFile run = MemoryFile.of(rows, PLAIN).open(budget, cached);
        Cursor cursor = run.scan(budget)) {
      lookUp(run, 0, 1);
      cursor.seek(key(0));
      for (Row row : rows.subList(0, 60)) {
        assertTrue(cursor.next());
        assertEquals(row, new Row(cursor.key(), cursor.payload()));
        lookUp(run, 1, row.equals(rows.getFirst()) ? 200 : 2);
      }
    }
  }

  @Test
  void anInterruptEndsAScanThatNeedsNoRead() {
    try (RunFile run = MemoryFile.of(numbered(10, 4), PLAIN).open(budget, cached)) {
      lookUp(run, 0, 1);
      Cursor cursor = run.scan(budget, key(0), null);
      Thread.currentThread().interrupt();
      assertThrows(CancellationException.class, cursor::next);
      assertTrue(Thread.interrupted());
    }
  }

  @Test
  void aFileStaysOpenUntilItsLastHandleIsClosed() {
    MemoryFile file = MemoryFile.of(numbered(10, 0), PLAIN);
    RunFile first = file.open(budget);
    RunFile second = first.newHandle();
    first.close();
    first.close();
    assertThrows(IllegalStateException.class, () -> first.scan(budget));
    assertThrows(IllegalStateException.class, first::newHandle);
    assertTrue(second.get(key(0)).isPresent());
    assertFalse(second.get(key(1)).isPresent());
    second.close();
    assertEquals(0, file.unclosed.get());
    assertThrows(IllegalStateException.class, second::newHandle);
    assertThrows(IllegalStateException.class, () -> second.get(key(0)));
  }

  /** Looks up every hundredth row, each of which has a block to itself. */
  private static void lookUp(RunFile run, int from, int to) {
    for (int i = from; i < to; i++) {
      assertArrayEquals(key(200 * i), Arrays.copyOf(run.get(key(200 * i)).orElseThrow(), 4));
    }
  }

  /** Returns rows with the even keys, whose payloads start with those. */
  static List<Row> numbered(int count, int payloadBytes) {
    return IntStream.range(0, count)
        .mapToObj(i -> new Row(key(2 * i), Arrays.copyOf(key(2 * i), payloadBytes)))
        .toList();
  }

  static byte[] key(int number) {
    return ByteBuffer.allocate(Integer.BYTES).putInt(number).array();
  }
}
