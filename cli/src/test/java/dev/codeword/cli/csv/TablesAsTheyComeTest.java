package dev.codeword.cli.csv;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cli.Codeword;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TablesAsTheyComeTest {
  @TempDir Path dir;

  /** A tilde is a line end and an arrow a tab. Where no note is given, there must be none. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          -k 1:int | 7~5~6~ | 7~5~6~ | --no-header
          -k 1 | c,2024-01-31~b,2024-02-01~a,2024-02-02~ | c,2024-01-31~a,2024-02-02~b,2024-02-01~ | --no-header
          -k land | land,2020~b,1~a,2~ | land,2020~a,2~b,1~ |
          -k 2:int | k,n~b,2~a,1~~~ | k,n~a,1~b,2~ |
          -k n:int | k,n~,~b,2~~ , ~a,1~ | k,n~a,1~b,2~ | line 2 is blank; 3 rows
          -k n:int --keep-blank-rows | k,n~,~b,2~ | k,n~b,2~,~ |
          -k 2 --no-header | ,,,~b,2~a,1~ | a,1~b,2~ | line 1 is blank; 1 row
          -k 2:int --no-header --keep-blank-rows | ,~b,2~ | b,2~,~ |
          -k c | a,b,c~1~2,2,z~3,3~4,4,~ | a,b,c~4,4,~2,2,z~1~3,3~ | the missing cells of 2 rows
          -k b:int:nulls-first | a,b~x,1~y~ | a,b~y~x,1~ | line 3 has 1 cell
          -k 3 --no-header | 1,1~2,2,b~3,3,a~ | 3,3,a~2,2,b~1,1~ | the missing cells of 1 row
          -k n:int | # one, two~# three~k,n~b,2~a,1~ | # one, two~# three~k,n~a,1~b,2~ |
          -k 1 | # made today, by me~k,v~b,x~a,y~ | # made today, by me~k,v~a,y~b,x~ | line 2 is taken as the header
          -k POS:int | ##v=4~#CHROM→POS~c→10~c→9~ | ##v=4~#CHROM→POS~c→9~c→10~ |
          -k id:int | #id,v~10,a~9,b~ | #id,v~9,b~10,a~ |
          -k 2:int | ~#k,n~%,2~-- b,1~"c~d",0~ | #k,n~"c~d",0~-- b,1~%,2~ |
          -k 1:int | // sizes~n~10~9~ | // sizes~n~9~10~ | line 2 is taken as the header
          -k 1 --no-header | # colours~red,1~#f00,2~ | # colours~#f00,2~red,1~ | line 2 is taken as the first row
          -k 1 --no-header | # colours~#f00,2~#0f0,3~red,1~ | # colours~#0f0,3~#f00,2~red,1~ | line 2 is taken as the first row
          -k 1 --no-header | # colours~#name,n~red,1~blue,2~ | # colours~#name,n~blue,2~red,1~ | line 3 is taken as the first row
          --title-lines 1 | Report of May~ | Report of May~ |
          --no-header --title-lines 1 --footer-lines 1 | Report~Total,0~ | Report~Total,0~ |
          -k 1 --no-header | #f00,2~#0f0,1~ | #0f0,1~#f00,2~ |
          -k n:int --footer-lines 3 | k,n~b,2~a,1~Sum,3~~"by me~~ | k,n~a,1~b,2~Sum,3~~"by me~ |
          -k n:int:desc | k,n~a,1~b,2~Total,3~ | k,n~Total,3~b,2~a,1~ | --footer-lines 1
          -k n:int --delimiter blanks | k  n~"a b"→ 10 ~→c 9~ | k  n~→c 9~"a b"→ 10 ~ |
          -k pid:int --delimiter blanks | PID CMD~10 vi a~9 sh~ | PID CMD~9 sh~10 vi a~ | further cells
          -k 1:int --delimiter blanks --no-header | # x y~10 1~9 2~ | # x y~9 2~10 1~ | first row
          -k k --format tsv | k→v~b,c→"x~a;→5" ~ | k→v~a;→5" ~b,c→"x~ |
          -k k --format tsv --quote none | k→v~b→1~5"~ | k→v~5"~b→1~ | missing cells
          -k k --format tsv | k→v~a→1~"b"→2~ | k→v~"b"→2~a→1~ | --quote '"'
          -k k --format tsv --quote " | k→v~"b"→"1~2"~a→3~ | k→v~a→3~"b"→"1~2"~ |
          -k k --quote none | k,v~\uFFFFb,1~\uFFFFa,\uFFFF~ | k,v~\uFFFFa,\uFFFF~\uFFFFb,1~ |
          -k k --delimiter § --quote ´ | k§v~´b§´´´§¨~a¦§2~ | k§v~a¦§2~´b§´´´§¨~ |
          """)
  void sortsAndNotes(String options, String input, String sorted, String note) {
    for (String lineEnd : List.of("\n", "\r\n")) {
      Codeword sort = Codeword.pipe(spell(input, lineEnd), "sort --format csv " + options);
      assertEquals(spell(sorted, lineEnd), sort.out());
      assertEquals(note == null ? 0 : 1, sort.err().lines().count(), sort.err());
      sort.assertSays(note == null ? "" : note);
      assertEquals("", Codeword.pipe(sort.result(), "check --format csv " + options).out());
    }
  }

  @Test
  void linesAboveALaterTableAreLeftOutWithANote() throws IOException {
    Path first = Files.writeString(dir.resolve("first"), "# May\nk,n\nb,1\n");
    Path alike = Files.writeString(dir.resolve("alike"), "# May\nk,n\na,2\n");
    Path other = Files.writeString(dir.resolve("other"), "# June\nk,n\na,2\n");
    assertEquals("", Codeword.run("sort --format csv -k k", first, alike).err());
    Codeword sort = Codeword.run("sort --format csv -k k", first, other);
    assertEquals("# May\nk,n\na,2\nb,1\n", sort.out());
    sort.assertSays("left out", "# June");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "k→v~\"b~c\"→1~a→2~",
        "k→v~b→\"1~3\"~a→2~",
        "k→v~b→\"1→3\"~a→2~",
        "\"k\"→\"v\"~\"b\"→1~"
      })
  void tabsWithASpreadsheetsQuotesAreNotTornApart(String table) {
    String input = spell(table, "\n");
    Codeword.pipe(input, "sort --format tsv -k k").assertFails("--quote '\"'");
    assertEquals(
        input.length(), Codeword.pipe(input, "sort --format tsv -k k --quote \"").out().length());
  }

  private static String spell(String text, String lineEnd) {
    return text.replace("~", lineEnd).replace('→', '\t');
  }

  @Test
  void commentsAndFootersOutgrowTheBuffers() {
    String comments = "# a remark, with \"a quote\n".repeat(20_000);
    String rows = "b;2\n".repeat(30_000);
    String footer = "the end\n".repeat(900);
    assertEquals(
        comments + "k;n\na;1\n" + rows + footer,
        Codeword.pipe(
                comments + "k;n\n" + rows + "a;1\n" + footer,
                "sort --format csv -k 2:int --memory 16M --footer-lines 900")
            .out());
  }

  @Test
  void eachInputKeepsItsFooter() throws IOException {
    Path first = Files.writeString(dir.resolve("a"), "n\n2\nof a\n");
    for (String command : List.of("sort", "merge")) {
      assertEquals(
          "n\n1\n2\nof a\nof b\n",
          Codeword.pipe("n\n1\nof b", command + " --format csv --footer-lines 1", first, "-")
              .out());
    }
    Codeword.run("sort --format csv --footer-lines 3", first).assertFails("leaves no table");
  }

  @Test
  void errorsStayShort() {
    String names =
        IntStream.range(0, 20_000).mapToObj(i -> "name" + i).collect(Collectors.joining(","));
    String huge = "x".repeat(100_000);
    List<Codeword> runs =
        List.of(
            Codeword.pipe(names, "sort --format csv -k nmae19876"),
            Codeword.pipe("a,".repeat(20_000), "sort --format csv -k a"),
            Codeword.pipe(huge + "\n" + huge, "sort --format csv -k 1:int"),
            Codeword.pipe(
                huge, "sort --format fixed --record-length 100000 --fields 1,100000,ZD,A"),
            Codeword.run("sort", huge));
    for (Codeword run : runs) {
      run.assertFails();
      assertTrue(run.err().length() < 700, run.err());
    }
    runs.getFirst().assertSays("the nearest is 'name19876'");
  }

  @ParameterizedTest
  @CsvSource({
    "sort, '', x",
    "merge, '', x",
    "sort --format csv, 'a~', x",
    "sort --format csv -k a:natural, 'a~', 1x",
    "merge --format csv, 'a~', x",
    "sort --format csv -k a, '', '# x~'",
    "sort --format fixed --record-length 1200002, '', x"
  })
  void theBudgetThatAnErrorNamesSuffices(String command, String top, String piece) {
    String input = (top + piece.repeat(1_200_000 / piece.length()) + "a~").replace('~', '\n');
    Codeword refused = Codeword.pipe(input, command + " --memory 1M");
    Matcher budget = Pattern.compile("--memory \\d+M").matcher(refused.err());
    assertTrue(budget.find(), refused.err());
    assertEquals(input, Codeword.pipe(input, command + " " + budget.group()).out());
  }
}
