package dev.codeword.cli.sort;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cli.Codeword;
import java.io.IOException;
import java.nio.channels.Pipe;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What users of GNU sort type, and the files that they take for lines. */
class HabitsTest {
  @TempDir Path dir;

  @Test
  void theOptionsOfGnuSortKeepTheirMeanings() throws IOException {
    assertEquals("a\nb\n", Codeword.pipe("b\na", "sort -s -S1% --parallel=3 -T", dir).out());
    assertEquals("a\nb\0b\0", Codeword.pipe("b\0a\nb", "sort -z").out());
    assertEquals("b\0a\n\0a\0", Codeword.pipe("a\0b\0a\n\0a", "sort -zru").out());
    assertEquals(0, Codeword.pipe("a\na\n", "sort -c").status());
    assertEquals(1, Codeword.pipe("a\na\n", "sort -cu").status());
    assertEquals(0, Codeword.pipe("b\na\n", "sort -c").bytes().length);
    Path file = Files.writeString(dir.resolve("a"), "a\nc\n");
    assertEquals("a\nb\nc\n", Codeword.pipe("b\nc\n", "sort -mu", file, "-").out());
    Codeword.run("sort -c -o", file, file).assertFails("--output does not go with -c");
    Codeword.run("sort -T absent").assertFails("must be a folder that exists");
  }

  @ParameterizedTest
  @CsvSource({"2048, 2097152", "3000000b, 3000000", "2m, 2097152", "1, 1048576"})
  void aBufferSizeCountsKibibytes(String size, long bytes) {
    Codeword.pipe("x".repeat(4_000_000), "sort -S", size).assertFails("budget of " + bytes);
  }

  @Test
  void aValueMayStartWithTheLetterOfAnOption() {
    assertEquals(
        "n\n1\n-missing-\n",
        Codeword.pipe("n\n-missing-\n1\n", "sort --format csv -k n:int --null -missing-").out());
  }

  /** The options that the error names must give GNU sort's result. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -n                   | 10 a~9 b~       | 9 b~10 a~
          -rn                  | 9~10~           | 10~9~
          -f                   | B c~a "~        | a "~B c~
          -V                   | v1.10~v1.9~     | v1.9~v1.10~
          -k2,2n               | a  10~b 9~      | b 9~a  10~
          -k 2                 | a y~b x~        | b x~a y~
          -t: -k2,2nr -k1,1    | b:1~a:1~c:10~   | c:10~a:1~b:1~
          -t , -n -k 2,2       | a,10~b,9~       | b,9~a,10~
          """)
  void theErrorShowsOurWay(String flags, String input, String sorted) {
    Codeword refused = Codeword.run("sort " + flags);
    refused.assertFails("say --format");
    String ours = refused.err().replaceAll("(?s).*say |; see .*", "");
    assertEquals(
        sorted.replace('~', '\n'), Codeword.pipe(input.replace('~', '\n'), "sort " + ours).out());
  }

  @Test
  void helpNeverStandsInForRows() {
    for (Codeword run :
        List.of(
            Codeword.run("sort -h pom.xml"),
            Codeword.run("sort -rh"),
            Codeword.pipe("2K\n1M\n", "sort -h"))) {
      run.assertFails("-h asks for help", "numfmt");
      assertEquals(0, run.bytes().length);
    }
    assertTrue(Codeword.run("sort --help pom.xml").out().startsWith("Usage"));
    assertEquals("", Codeword.run("sort -h").err());
  }

  @Test
  void helpSaysThatItHasLeftASilentPipeUnread() throws IOException {
    Pipe pipe = Pipe.open();
    try (var _ = pipe.sink();
        var silent = pipe.source()) {
      Codeword help = Codeword.pipe(silent, "sort -h");
      assertTrue(help.out().startsWith("Usage"));
      help.assertSays("note:", "-h asks for help", "not read");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"id,n\nb,1\na,2\n", "1;\"x\ny\"\n0;z\n", "id\tn\nb\t1\na\t2\n"})
  void aTableSortedAsLinesIsNoted(String table) {
    Codeword sort = Codeword.pipe(table, "sort");
    sort.assertSays("note:", "--format csv");
    Codeword meant = Codeword.pipe(table, "sort --format lines");
    assertEquals(meant.out(), sort.out());
    assertEquals("", meant.err());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"Doe, Jane\nRoe, Al\nPoe, Ed\n", "a,1\nb,2\nc,3\n", "a,b\nc\nd\n", "a\0\nb\n"})
  void otherLinesAreNot(String lines) {
    assertEquals("", Codeword.pipe(lines, "sort").err());
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void wideCharactersAreNoted(Charset charset) {
    for (String text : List.of("\uFEFFb", "b\na\n", "яд\r\nад\r\n")) {
      Codeword.pipe(text.getBytes(charset), "sort").assertSays("note:", charset.name());
    }
  }
}
