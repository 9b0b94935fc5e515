package dev.codeword.codecs;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.BlockCodec;
import dev.codeword.run.RunFile;
import dev.codeword.run.RunOptions;
import dev.codeword.run.RunWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CodecsTest {
  private static final int ROWS = 3000;

  static List<BlockCodec> codecs() {
    return List.of(Codecs.lz4(), Codecs.zstd(), Codecs.zstd(9));
  }

  @ParameterizedTest
  @MethodSource("codecs")
  void filesShrinkAndAreReadByManyThreads(BlockCodec codec, @TempDir Path dir) {
    MemoryBudget budget = MemoryBudget.ofMebibytes(64);
    Path path = dir.resolve("run");
    long plainBytes = 0;
    try (RunWriter writer = RunWriter.create(budget, path, RunOptions.defaults().codec(codec))) {
      for (int row = 0; row < ROWS; row++) {
        writer.add(key(row), payload(row));
        plainBytes += payload(row).length;
      }
      writer.finish();
    }
    try (RunFile run = RunFile.open(budget, path, Codecs.lz4(), Codecs.zstd(1))) {
      run.verify();
      assertTrue(run.sizeBytes() < plainBytes / 3, run.sizeBytes() + " bytes");
      IntStream.range(0, ROWS)
          .parallel()
          .forEach(row -> assertArrayEquals(payload(row), run.get(key(row)).orElseThrow()));
    }
    var e = assertThrows(UncheckedIOException.class, () -> RunFile.open(budget, path));
    assertTrue(e.getMessage().contains("compressed with '" + codec.name()), e.getMessage());
    assertEquals(0, budget.used());
  }

  private static byte[] key(int row) {
    return Integer.toString(10_000 + row).getBytes(UTF_8);
  }

  /** One row is far over a block, and some blocks are noise that does not shrink. */
  private static byte[] payload(int row) {
    byte[] bytes = ("row " + row).repeat(row == 7 ? 100_000 : 20).getBytes(UTF_8);
    if (row / 500 == 3) {
      new SplittableRandom(row).nextBytes(bytes);
    }
    return bytes;
  }

  /** Both were put together by hand from the formats' specifications. */
  @Test
  void theStoredFormsAreABareLz4BlockAndAZstandardFrame() throws IOException {
    assertEquals(List.of("lz4", "zstd", "zstd"), codecs().stream().map(BlockCodec::name).toList());
    assertEquals("a".repeat(20) + "bcdef", expand(Codecs.lz4(), "1f61010000" + "506263646566", 25));
    assertEquals("a".repeat(20), expand(Codecs.zstd(), "28b52ffd" + "2014" + "a30000" + "61", 20));
  }

  private static String expand(BlockCodec codec, String hex, int length) throws IOException {
    MemorySegment target = MemorySegment.ofArray(new byte[length]);
    codec.decompress(MemorySegment.ofArray(HexFormat.of().parseHex(hex)), target);
    return new String(target.toArray(JAVA_BYTE), UTF_8);
  }

  @ParameterizedTest
  @MethodSource("codecs")
  void aBlockThatIsCutOrHasAnotherLengthIsRefused(BlockCodec codec) throws IOException {
    MemorySegment plain = MemorySegment.ofArray(payload(1));
    byte[] stored = new byte[100];
    int length = codec.compress(plain, MemorySegment.ofArray(stored));
    assertEquals(-1, codec.compress(plain, MemorySegment.ofArray(new byte[3])));
    String hex = HexFormat.of().formatHex(Arrays.copyOf(stored, length));
    for (int cut = 0; cut < length; cut++) {
      String start = hex.substring(0, 2 * cut);
      assertThrows(IOException.class, () -> expand(codec, start, 100));
    }
    assertThrows(IOException.class, () -> expand(codec, hex, 99));
    assertThrows(IOException.class, () -> expand(codec, hex, 101));
    assertEquals("row 1".repeat(20), expand(codec, hex, 100));
  }

  @Test
  void anUnknownLevelIsRefused() {
    assertThrows(IllegalArgumentException.class, () -> Codecs.zstd(0));
    assertThrows(IllegalArgumentException.class, () -> Codecs.zstd(23));
  }
}
