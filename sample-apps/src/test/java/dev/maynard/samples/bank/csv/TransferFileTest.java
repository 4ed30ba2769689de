package dev.maynard.samples.bank.csv;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.maynard.samples.bank.console.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransferFileTest {
    private static final List<String> CLEAN = List.of("1>1001 12.50", "1002>2 1234.50");
    private static final Set<DecimalMark> EITHER = EnumSet.allOf(DecimalMark.class);

    private static TransferFile read(byte[] bytes, Set<DecimalMark> marks) throws IOException {
        return TransferFile.read(new ByteArrayInputStream(bytes), marks);
    }

    private static TransferFile read(String text) throws IOException {
        return read(text.getBytes(UTF_8), EITHER);
    }

    private static List<String> transfers(TransferFile file) {
        return file.lines().stream()
                .map(TransferFile.Line::transfer)
                .map(transfer -> transfer.from() + ">" + transfer.to() + " " + transfer.amount())
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "from,to,amount\n1,1001,12.50\n1002,2,1234.50\n",
                "1,1001,12.5\r\n1002,2,1234.5",
                "1,1001,12.5\r1002,2,1234.5\r\u001A",
                "\uFEFF1,1001,12.5\n\uFEFF1002,2,1234.5\n",
                "from;to;amount\n1;1001;12,50\n1002;2;1.234,50\n",
                "1;1001;12,50\n1002;2;1\u00A0234,5\n",
                "1\t1001\t12.50\n1002\t2\t1,234.50\n",
                "from|to|amount\n1|1001|12.50\n1002|2|1'234.50\n",
                "sep=;\n1;1001;12,5\n1002;2;1234,5\n",
                "\"sep=,\"\nfrom,to,amount\n1,1001,\"12,50\"\n1002,2,\"1,234.50\"\n",
                "Payments, March\n\n1,1001,12.50\n \n,,\n1002,2,1234.50\n\n",
                "# Exported: 2026-03-01 10:00\nPayments;2026;;\nFrom;To;Amount\n1;1001;12.50\n1002;2;1234.50\n",
                "AMOUNT (EUR) , To account,from_account\n12.50,1001,1\n1234.50,2,1002\n",
                ",ref,from,to,amount,memo\n0,17,1,1001,12.50,\"a, \"\"b\"\"\nc\"\n1,18,1002,2,1234.50,5\" disk\n",
                "from,to,amount,memo\n1,1001,12.50\n1002,2,1234.50,rent\n",
                "```csv\n1,1001,12.50\n1002,2,1234.50\n```\n",
                "1,1001,12.50,rent,\n1002,2,1234.50,,\n",
                " \"1\" , \"1001\", \" 12.50 \" \n1002 ,\u00A02,1234.50 \n",
                "0001,1001.0,$12.50\n\"1,002\",2,+1.2345E+03\n",
                "1;1001;12,50 \u20AC\n1002;2;\uFF11\uFF12\uFF13\uFF14.\uFF15\n",
            })
    void aFileAsPeopleSaveItGivesTheCleanResult(String text) throws IOException {
        assertThat(transfers(read(text))).isEqualTo(CLEAN);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE", "X-UTF-32LE-BOM", "windows-1252"})
    void theEncodingMakesNoDifference(String encoding) throws IOException {
        String text = "Caf\u00E9\nfrom;to;amount\n1;1001;12,50 \u20AC\n1002;2;1\u00A0234,50\n";

        TransferFile file = read(text.getBytes(Charset.forName(encoding)), EITHER);

        assertThat(transfers(file)).isEqualTo(CLEAN);
        assertThat(file.notes()).containsExactly("Row 1, 'Caf\u00E9', was taken as a title.");
    }

    static Stream<Arguments> badFiles() {
        return Stream.of(
                arguments("1;2;1,234", "row 1, column 3: amount '1,234' is ambiguous: it could be 1.234 or 1234"),
                arguments("1,2,12.50\n1,2,1.250", "row 2, column 3: amount '1.250' is ambiguous"),
                arguments("1.000;2;5", "row 1, column 1: from '1.000' is ambiguous"),
                arguments("1,2,3,50", "row 1, column 4: '3,50' may be one amount or two cells"),
                arguments("from,to,amount\n1,2,1,234.50", "row 2, column 4: '1,234.50' may be one amount"),
                arguments("from,to,amount,\n1,2,3,50", "'3,50' may be one amount"),
                arguments("from,to,amount,memo\n1,2,3,50,", "'3,50' may be one amount"),
                arguments("from,to,amount,memo\n1,2,4\n1,2,3,50", "row 3, column 4: '3,50' may be one amount"),
                arguments("7,1,2,3.00", "row 1, column 4: with a fourth column"),
                arguments("from,to,amount\n1,2,3.00,rent", "row 2, column 4: 'rent' is past the header"),
                arguments("payee,payer,sum\n1,2,3", "row 1: 'payee,payer,sum' is neither a transfer nor a header"),
                arguments("from,to,amount (cents)\n1,2,3", "row 1: no column is named 'amount'"),
                arguments("from,to,amount,Amount\n1,2,3,4", "row 1, column 4: a second column is named 'amount'"),
                arguments("1,2,3\nto,from,amount\n1,2,3", "row 2: a header below the first transfer"),
                arguments("l,2,3\n1,2,3", "row 1, column 1: from 'l' is not an account"),
                arguments("1,2\n1,2,3", "row 1, column 3: 'amount' is empty"),
                arguments("1 2 3\n1,2,3", "row 1: '1 2 3' is neither"),
                arguments("1;2;3\n1,2,3", "row 2, column 1"),
                arguments("1;2;3;rent\nfrom,to,amount\n1,2,3", "row 1: '1;2;3;rent' is above the table"),
                arguments("from,to,amount,memo\n1,2,3,\"a\n4,5,6,b\"", "row 2, column 4: this quoted cell"),
                arguments("from,to,amount\n1,2,3\n\n1,2,\"3\n1,2,3", "row 4: a quote is not closed"),
                arguments("sep=;\n\n1;2;3\nTotal;;3", "row 4, column 1: from 'Total' is not an account"),
                arguments("1,2001,3", "row 1, column 2: to '2001' is not an account. Accounts are numbered 1 to 2000"),
                arguments(
                        "memo,from,to,amount\na,1,2,3\nb,3,4,5\nTotal,4,6,8",
                        "row 4, column 4: amount '8' is the total"),
                arguments("0,2,3", "from '0' is not an account"),
                arguments("1,1,3", "to '1' is the paying account too"),
                arguments("1,2,0.00", "is not above zero"),
                arguments("1,2,(3.00)", "is not above zero"),
                arguments("1,2,3.00-", "is not above zero"),
                arguments("1,2,\u22123", "is not above zero"),
                arguments("1,2,0.125", "has more than two decimals"),
                arguments("1,2,1000000000.01", "above the limit of 1,000,000,000.00"),
                arguments("1,2,1e999999999", "is not a number"),
                arguments("1,2,10\u00B2", "is not a number"),
                arguments("1;2;12,34,56", "is not a number"),
                arguments("1,2,$3\n1,2,\u20AC3", "row 2, column 3: amount '\u20AC3' is in another currency"),
                arguments("1,2,\u001B[2J", "amount '?[2J' is not a number"),
                arguments("", "The file has no transfers"),
                arguments("from,to,amount\n", "The file has no transfers"),
                arguments("PK\u0003\u0004", "Save the sheet as CSV"));
    }

    @ParameterizedTest
    @MethodSource("badFiles")
    void whatCouldBeMisreadIsRefusedByRowAndColumn(String text, String message) {
        assertThatThrownBy(() -> read(text))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aNamedDecimalMarkSettlesAnAmbiguousAmount() throws IOException {
        byte[] file = "1;2;1,230".getBytes(UTF_8);

        assertThat(transfers(read(file, EnumSet.of(DecimalMark.POINT)))).containsExactly("1>2 1230.00");
        assertThat(transfers(read(file, EnumSet.of(DecimalMark.COMMA)))).containsExactly("1>2 1.23");
    }

    @Test
    void aNumberInAColumnThatTheHeaderVouchesForIsNotPartOfTheAmount() throws IOException {
        assertThat(transfers(read("from,to,amount,ref\n1,2,3,50"))).containsExactly("1>2 3.00");
    }

    @Test
    void everyBadRowIsCountedAndTheFirstAreShown() {
        assertThatThrownBy(() -> read("1,2,x\n".repeat(25)))
                .hasMessageContainingAll("25 errors", "row 20,", "and 5 more")
                .hasMessageNotContaining("row 21,");
    }

    @Test
    void theLimitsAreExact() throws IOException {
        String full = "from,to,amount\n" + "1,2,3\n".repeat(TransferFile.MAX_TRANSFERS);

        assertThat(read(full).lines()).hasSize(TransferFile.MAX_TRANSFERS);
        assertThatThrownBy(() -> read(full + "1,2,3")).hasMessageContaining("limit of 100,000 transfers");
        assertThatThrownBy(() -> read(new byte[(TransferFile.MAX_MEGABYTES << 20) + 1], EITHER))
                .hasMessageContaining("limit of " + TransferFile.MAX_MEGABYTES + " MB");
        assertThatThrownBy(() -> read("1,2,3\n" + ",".repeat(1000))).hasMessageContaining("1,000 columns");
    }

    @Test
    void anyTextGivesTransfersOrAClearError() throws IOException {
        long seed = new Random().nextLong();
        Random random = new Random(seed);
        List<String> pieces = List.of(
                "1", "2", "1001", "0", ",", ",", ";", "\t", "\n", "\r", "\"", ".", " ", "-", "e", "$", "from", "to",
                "amount", "sep=", "1,2,3\n", "\u0000", "\u00A0", "(", "'");
        for (int i = 0; i < 5000; i++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(14), 0, pieces.size())
                    .mapToObj(pieces::get)
                    .forEach(text::append);
            try {
                assertThat(read(text.toString()).lines()).isNotEmpty();
            } catch (BadInputException e) {
                assertThat(e).hasMessageEndingWith(".");
            } catch (RuntimeException e) {
                throw new AssertionError("seed " + seed + ": " + text, e);
            }
        }
    }
}
