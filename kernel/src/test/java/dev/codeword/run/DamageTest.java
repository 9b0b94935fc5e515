package dev.codeword.run;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.forest.Forest;
import dev.codeword.forest.MergePolicy;
import dev.codeword.forest.UserKey;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.testing.Keys;
import dev.codeword.testing.Oracle;
import dev.codeword.testing.Row;
import dev.codeword.testing.Seeks;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A damaged file gives an error that names it and the place, and never wrong or fewer rows. */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer wraps a whole array.
class DamageTest {
  /** Mutations for each specimen; set the property to fuzz for longer. */
  private static final int MUTATIONS = Integer.getInteger("codeword.fuzz", 500);

  private final MemoryBudget budget = MemoryBudget.ofMebibytes(8);
  private final BlockCache cache = BlockCache.of(budget.share(256 << 10));
  private int uses;
  @TempDir Path dir;

  @AfterEach
  void nothingIsLeft() {
    cache.close();
    assertEquals(0, budget.used());
  }

  @ParameterizedTest
  @EnumSource
  void everyFlippedBitIsReportedWhereItIs(Specimen specimen) throws IOException {
    ByteBuffer file = specimen.golden();
    List<Integer> parts = Specimen.parts(file);
    List<Row> rows = specimen.rows();
    // Of the larger files a bit in each byte will do, and less of one that is mostly one letter.
    int step = specimen == Specimen.DEEP ? 61 : specimen.options().filter != null ? 7 : 1;
    for (int bit = 0; bit < file.limit() * 8; bit += step) {
      int at = bit / 8;
      file.array()[at] ^= (byte) (1 << bit % 8);
      long reported = assertScanFails(store(file.array()), rows).position();
      file.array()[at] ^= (byte) (1 << bit % 8);
      int part = parts.stream().filter(start -> start <= at).toList().getLast();
      assertTrue(part == parts.getLast() ? reported > 0 : reported == part, "bit " + bit);
    }
  }

  @ParameterizedTest
  @EnumSource
  void everyTruncationAndExtensionIsReported(Specimen specimen) throws IOException {
    byte[] file = specimen.golden().array();
    for (int length = 0; length < file.length + 100; length += specimen == Specimen.DEEP ? 7 : 1) {
      if (length != file.length) {
        Path path = store(Arrays.copyOf(file, length));
        assertEquals(length, assertScanFails(path, List.of()).position());
      }
    }
  }

  @Test
  void aFileCutWhileItIsOpenIsReported() throws IOException {
    byte[] file = Specimen.EDGES.golden().array();
    try (RunFile run = RunFile.open(budget, store(file));
        Cursor rows = run.scan(budget)) {
      store(Arrays.copyOf(file, 300));
      assertEquals(
          300, assertThrows(DamagedRunException.class, () -> Oracle.read(rows)).position());
      assertThrows(IllegalStateException.class, rows::next);
    }
  }

  @Test
  void swappedBlocksAreReported() throws IOException {
    ByteBuffer file = Specimen.DEEP.golden();
    List<Integer> parts = Specimen.parts(file);
    int length = parts.get(3) - parts.get(2);
    assertEquals(length, parts.get(4) - parts.get(3));
    file.put(parts.get(2), Specimen.DEEP.golden(), parts.get(3), length);
    assertEquals(
        (long) parts.get(2), assertScanFails(store(file.array()), Specimen.DEEP.rows()).position());
  }

  @Test
  void absurdLengthsWithGoodChecksumsAreRefusedInLittleMemory() throws IOException {
    int size = Specimen.DEFLATED.golden().limit();
    int footer = Specimen.parts(Specimen.DEFLATED.golden()).getLast();
    int[] fields = {
      16 + 4, // The first block's body,
      16 + 12, // what it expands to,
      footer + 4, // and the schema's length.
      size - Specimen.ROWS + 4,
      size - Specimen.BLOCKS,
      size - Specimen.ROOT,
      size - Specimen.END,
      size - Specimen.BLOCK_BYTES,
      size - Specimen.LARGEST_BODY,
      size - Specimen.LARGEST_EXPANSION,
      size - Specimen.LEVELS
    };
    for (int field : fields) {
      for (int value : new int[] {-1, Integer.MIN_VALUE, Integer.MAX_VALUE, 1 << 30, 2 << 20}) {
        Path path = forge(Specimen.DEFLATED, file -> file.putInt(field, value));
        assertScanFails(path, Specimen.DEFLATED.rows());
      }
    }
    for (int field = 0; field < 3; field++) {
      int at = 16 + 12 + field;
      for (long varint : new long[] {-1, 0x0F_FFFF_FFFFL, 0x07_FFFF_FFFFL, 0x03_FFFF_FFFFL}) {
        assertScanFails(forge(Specimen.FRUIT, file -> file.putLong(at, varint)), List.of());
      }
    }
    assertTrue(budget.peak() < 16 * 1024, budget.peak() + " bytes");
  }

  @Test
  void aFilterThatLacksAKeyAndTombstonesWithoutTheirFeatureBitAreRefused() throws IOException {
    ByteBuffer golden = Specimen.VERSIONED.golden();
    int filter = Specimen.firstFilter(golden);
    Path lacking = forge(Specimen.VERSIONED, file -> file.put(filter + 12, new byte[32]));
    var e =
        assertThrows(
            DamagedRunException.class,
            () -> use(lacking, run -> run.verifyWith(UserKey.versioned())));
    assertEquals(filter, e.position());
    assertThrows(
        IllegalArgumentException.class,
        () -> use(lacking, run -> run.verifyWith(UserKey.first(2))));
    assertScanFails(
        forge(Specimen.VERSIONED, file -> file.putInt(file.limit() - Specimen.FEATURES, 0)),
        List.of());
    assertScanFails(
        forge(Specimen.FRUIT, file -> file.putInt(file.limit() - Specimen.FEATURES, 1)), List.of());
  }

  @Test
  void aNewerVersionOrFeatureIsNoDamage() throws IOException {
    Path newer = forge(Specimen.FRUIT, file -> file.putInt(8, 2));
    var e = assertThrows(UncheckedIOException.class, () -> RunFile.open(budget, newer));
    assertFalse(e instanceof DamagedRunException);
    assertEquals(
        "cannot read the run file "
            + newer
            + ": it has format version 2, and this release reads version 1; use a newer release of"
            + " Codeword",
        e.getMessage());
    Path featured = forge(Specimen.FRUIT, file -> file.putInt(file.limit() - Specimen.FEATURES, 4));
    e = assertThrows(UncheckedIOException.class, () -> RunFile.open(budget, featured));
    assertTrue(e.getMessage().contains("features 0x4; use a newer release"), e.getMessage());
  }

  @Test
  void optionalBlocksAndPropertiesOfLaterReleasesAreSkipped() throws IOException {
    ByteBuffer old = Specimen.FRUIT.golden();
    int end = Specimen.parts(old).getLast();
    ByteBuffer file = ByteBuffer.allocate(old.limit() + 16 + 9).order(LITTLE_ENDIAN);
    file.put(old.slice(0, end)).putInt(0).putInt(4).putInt(200 << 24).putInt(-1);
    file.putInt(77).putInt(1).put((byte) 7).put(old.position(end));
    file.putLong(file.limit() - Specimen.END, end + 16);
    Path path = store(Specimen.repair(file, Specimen.parts(file)).array());
    try (RunFile run = RunFile.open(budget, path)) {
      run.verify();
      Oracle.assertRows(Specimen.FRUIT.rows(), run.scan(budget));
    }
  }

  @ParameterizedTest
  @EnumSource
  void randomDamageNeverChangesAnAnswer(Specimen specimen) throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    List<Row> rows = specimen.rows();
    for (int i = 0; i < MUTATIONS / 2; i++) {
      ByteBuffer file = specimen.golden();
      mutate(file, Specimen.parts(file), random);
      Path path = store(file.array());
      byte[] key = rows.isEmpty() ? new byte[1] : Keys.near(rows, random);
      try (RunFile run = RunFile.open(budget, path)) {
        Oracle.assertRows(Keys.between(rows, key, null), run.scan(budget, key, null));
        assertLookUp(rows, run, key, specimen);
        assertEquals(specimen.rangeTombstones(), run.rangeTombstones());
        run.verify();
        assertEquals(specimen.golden(), file);
      } catch (DamagedRunException e) {
        assertEquals(path.toString(), e.file());
      }
    }
  }

  /** A forged file may hold other rows. But it fails cleanly, or is a run file in every respect. */
  @ParameterizedTest
  @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "EMPTY")
  void forgedFilesAreRefusedOrSound(Specimen specimen) throws IOException {
    SplittableRandom random = new SplittableRandom(2);
    List<Row> original = specimen.rows();
    int sound = 0;
    for (int i = 0; i < MUTATIONS; i++) {
      Path path = forge(specimen, file -> mutate(file, Specimen.parts(file), random));
      byte[] key = Keys.near(original, random);
      survives(() -> use(path, run -> drain(run.scan(budget, key, null))));
      survives(() -> use(path, run -> drain(reversed(run))));
      survives(() -> use(path, run -> run.get(key)));
      survives(() -> use(path, RunFile::summary));
      if (survives(() -> use(path, RunFile::verify))) {
        sound++;
        use(path, run -> assertSound(run, key));
      }
    }
    assertTrue(sound > 0 && sound < MUTATIONS, sound + " were sound");
  }

  private void assertSound(RunFile run, byte[] key) {
    try (Cursor all = run.scan(budget)) {
      List<Row> rows = Oracle.read(all);
      assertEquals(Oracle.sorted(rows), rows);
      assertEquals(run.rowCount(), rows.size());
      Oracle.assertRows(Keys.between(rows, key, null), run.scan(budget, key, null));
      assertLookUp(rows, run, key, Specimen.FILTERED);
      Seeks.check(rows, List.of(), run.scan(budget), 0, new SplittableRandom(0));
    }
  }

  private void assertLookUp(List<Row> rows, RunFile run, byte[] key, Specimen specimen) {
    List<Row> equal = Keys.between(rows, key, Arrays.copyOf(key, key.length + 1));
    assertArrayEquals(
        equal.isEmpty() ? null : equal.getFirst().payload(), run.get(key).orElse(null));
    if (specimen == Specimen.VERSIONED) {
      List<Level> forest = List.of(Level.of(run));
      MergePolicy policy = MergePolicy.versioned();
      assertTrue(Forest.get(budget, forest, policy, new byte[0]).isPresent());
      assertTrue(Forest.get(budget, forest, policy, new byte[] {'b'}).isEmpty());
    }
  }

  private Cursor reversed(RunFile run) {
    Cursor rows = run.scan(budget);
    rows.seekLast();
    return rows;
  }

  /** Changes a few bytes, half of the time where the lengths are. */
  private static void mutate(ByteBuffer file, List<Integer> parts, SplittableRandom random) {
    int near = parts.get(random.nextInt(parts.size())) + random.nextInt(28);
    int at = random.nextBoolean() ? near : random.nextInt(file.limit());
    for (int end = Math.min(file.limit(), at + random.nextInt(1, 5)); at < end; at++) {
      int[] values = {0, 0x7F, 0x80, 0xFF, file.get(at) + 1, file.get(at) - 1, random.nextInt()};
      file.put(at, (byte) values[random.nextInt(values.length)]);
    }
  }

  private static boolean survives(Runnable reading) {
    try {
      reading.run();
      return true;
    } catch (UncheckedIOException e) {
      assertTrue(e.getMessage().contains("the run file "), e.getMessage());
      return false;
    }
  }

  private void use(Path path, Consumer<RunFile> use) {
    ReadOptions options = ReadOptions.defaults();
    try (RunFile run =
        RunFile.open(
            budget, RunSource.of(path), ++uses % 2 == 0 ? options : options.cache(cache))) {
      use.accept(run);
    }
  }

  private static void drain(Cursor rows) {
    try (rows) {
      while (rows.next()) {
        assertTrue(rows.sharedBytes() <= rows.key().length);
      }
    }
  }

  /** Asserts that a scan throws, and that what it returns before is the start of {@code rows}. */
  private DamagedRunException assertScanFails(Path path, List<Row> rows) {
    var e =
        assertThrows(
            DamagedRunException.class,
            () -> {
              try (Cursor cursor = RunFile.read(budget, path)) {
                for (int row = 0; cursor.next(); row++) {
                  assertEquals(rows.get(row), new Row(cursor.key(), cursor.payload()));
                }
              }
            });
    assertTrue(e.getMessage().contains(path + " is damaged at byte " + e.position()));
    return e;
  }

  private Path forge(Specimen specimen, Consumer<ByteBuffer> change) throws IOException {
    ByteBuffer file = specimen.golden();
    List<Integer> parts = Specimen.parts(file);
    change.accept(file);
    return store(Specimen.repair(file, parts).array());
  }

  /** Overwrites in place, since some file systems flush a file that was emptied and rewritten. */
  private Path store(byte[] bytes) throws IOException {
    Path path = dir.resolve("damaged.run");
    try (FileChannel channel = FileChannel.open(path, CREATE, WRITE)) {
      assertEquals(bytes.length, channel.write(ByteBuffer.wrap(bytes)));
      channel.truncate(bytes.length);
    }
    return path;
  }
}
