package dev.codeword.cli.mainframe;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.codeword.cli.Codeword;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MainframeFilesTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void asciiNumbersWithOverpunchedSigns() {
    List<String> ordered =
        List.of("99R", "12p", " 1J", "01}", "00q", "   ", "00A", "  9", "01{", "015", "99I");
    String input = String.join("\n", ordered.reversed()) + "\n";
    Codeword sort = Codeword.pipe(input, "sort --format fixed --record-length 4 --fields 1,3,ZD,A");
    assertEquals(String.join("\n", ordered) + "\n", sort.out());
    assertEquals("", sort.err());
  }

  @Test
  void theZone3IsAMinusOnlyInEbcdic() {
    String zoned = "sort --format fixed --record-length 2 --fields 1,2,ZD,A";
    assertEquals(
        "f1354040", HEX.formatHex(Codeword.pipe(HEX.parseHex("4040f135"), zoned).result()));
    assertEquals(
        "00003135", HEX.formatHex(Codeword.pipe(HEX.parseHex("00003135"), zoned).result()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "SORT FIELDS=(1,2,ZD,D,3,1,CH,A)",
        " sort fields=(1, 2, zd, d, 3, 1, ch, a), equals",
        "MERGE FIELDS=(1,2,D,3,1,CH,A),FORMAT=ZD",
        "SORT FORMAT=CH,FIELDS=(1,2,ZD,D,3,1,A),DYNALLOC=(SYSDA,4),FILSZ=E100",
        "FIELDS=(1,2,ZD,D,3,1,BI,A)",
        "(1,2,D,3,1,CH,A),FORMAT=ZD",
        "1,2,D,3,1,CH,A,FORMAT=ZD",
        """
        //SYSIN DD *
        * BY AMOUNT
        STEP1 SORT FIELDS=(1,2,ZD,D,     THE AMOUNT                             00000100
                           3,1,CH,A)     AND THE CODE                           00000200
          OPTION EQUALS
          END
        /*
        """
      })
  void pastedStatements(String statement) {
    assertEquals(
        "10a10b09a1Jc",
        Codeword.pipe("09a10b1Jc10a", "sort --format fixed --record-length 3 --fields", statement)
            .out());
  }

  @Test
  void variableRecordsKeepTheirDescriptors() {
    SplittableRandom random = new SplittableRandom(1);
    List<String> rows = new ArrayList<>();
    for (int i = 0; i < 20_000; i++) {
      rows.add(random.nextInt(10, 999) + "x".repeat(i == 7 ? 65_000 : random.nextInt(40)));
    }
    String sort = "sort --format variable --memory 1M";
    List<String> byField =
        rows.stream().sorted(Comparator.comparing(r -> r.substring(0, 2))).toList();
    Codeword run = Codeword.pipe(variable(rows), sort + " --fields 5,2,CH,A");
    assertArrayEquals(variable(byField), run.result());
    assertEquals("", run.err());
    assertArrayEquals(
        variable(rows.stream().sorted(Comparator.reverseOrder()).toList()),
        Codeword.pipe(variable(rows), sort + " -r").result());
  }

  @Test
  void faultsOfVariableRecords() {
    String sort = "sort --format variable --fields 5,2,CH,A";
    byte[] uneven = variable(List.of("ab", "a", ""));
    Codeword.pipe(uneven, sort).assertFails("record 2", "past the end", "VLSHRT");
    assertArrayEquals(
        variable(List.of("", "a", "ab")),
        Codeword.pipe(uneven, sort + " --fields", "OPTION VLSHRT").result());
    Codeword.pipe("text\n", sort).assertFails("X'74657874'", "descriptor word");
    Codeword.pipe(HEX.parseHex("0009000041"), sort).assertFails("partial, with 5 of 9 bytes");
    Codeword.pipe(HEX.parseHex("000a0000000600004142"), sort).assertSays("blocks");
  }

  @Test
  void aLengthThatLooksWrongIsNoted() {
    String fixed = "sort --format fixed --record-length ";
    Codeword.pipe("b2\r\na1\r\nc3\r\n", fixed + 3).assertSays("look 4 bytes long");
    Codeword.pipe("b2\na1\nc3\n", fixed + 2).assertFails("look 3 bytes long", "partial");
    Codeword.pipe("a\nbcd\nef\n", fixed + 3).assertSays("lines of several lengths");
    Codeword.pipe(variable(List.of("abc", "d")), fixed + 6).assertSays("--format variable");
    Codeword.pipe("b2\na1", fixed + 3).assertFails("partial", "missing newline");
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      byte[] marked = "\uFEFFb2\na1\n".getBytes(Charset.forName(charset));
      Codeword.pipe(marked, fixed + 3).assertSays("byte-order mark");
    }

    SplittableRandom random = new SplittableRandom(2);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < 120; i++) {
      text.append("%-18s%06d".formatted("N".repeat(random.nextInt(3, 9)), random.nextInt(99_999)));
    }
    byte[] ebcdic = text.toString().getBytes(Charset.forName("IBM037"));
    Codeword.pipe(ebcdic, fixed + 20).assertSays("look 24 bytes long");
    assertEquals("", Codeword.pipe(ebcdic, fixed + 24).err());

    byte[] noise = new byte[9000];
    random.nextBytes(noise);
    assertEquals("", Codeword.pipe(noise, fixed + 9).err());
  }

  private static byte[] variable(List<String> rows) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (String row : rows) {
      out.writeBytes(HEX.parseHex("%04x0000".formatted(row.length() + 4)));
      out.writeBytes(row.getBytes(US_ASCII));
    }
    return out.toByteArray();
  }
}
