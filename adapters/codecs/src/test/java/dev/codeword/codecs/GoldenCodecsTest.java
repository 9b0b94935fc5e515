package dev.codeword.codecs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cursor.Cursor;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.run.RunFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * These files must stay readable, and are never to be made anew. Each has blocks of 512 bytes, of
 * which the last did not shrink and is plain. What a library writes may change, so they are only
 * read.
 */
class GoldenCodecsTest {
  private static final int ROWS = 41;

  @ParameterizedTest
  @ValueSource(strings = {"lz4", "zstd"})
  void goldenFilesAreRead(String codec, @TempDir Path dir) throws IOException {
    Path path = dir.resolve("run");
    try (InputStream in = getClass().getResourceAsStream("/golden/" + codec + ".run")) {
      Files.copy(in, path);
    }
    MemoryBudget budget = MemoryBudget.ofMebibytes(1);
    try (RunFile run = RunFile.open(budget, path, Codecs.lz4(), Codecs.zstd());
        Cursor rows = run.scan(budget)) {
      run.verify();
      assertEquals(codec, run.codec().orElseThrow().name());
      for (int row = 0; row < ROWS; row++) {
        assertTrue(rows.next());
        assertArrayEquals(key(row), rows.key());
        assertArrayEquals(payload(row), rows.payload());
        assertArrayEquals(payload(row), run.get(key(row)).orElseThrow());
      }
      assertFalse(rows.next());
    }
  }

  private static byte[] key(int row) {
    return ("key " + (100 + row)).getBytes(UTF_8);
  }

  /** The last row but one is longer than a block. */
  private static byte[] payload(int row) {
    return ("row " + row).repeat(row == ROWS - 2 ? 200 : row == ROWS - 1 ? 1 : 8).getBytes(UTF_8);
  }
}
