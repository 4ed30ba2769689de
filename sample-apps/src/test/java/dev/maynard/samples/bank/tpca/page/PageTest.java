package dev.maynard.samples.bank.tpca.page;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.maynard.samples.bank.Run;
import dev.maynard.samples.bank.plan.MadeUp;
import dev.maynard.samples.bank.tpca.result.Costs;
import dev.maynard.samples.bank.tpca.result.Finding.Verdict;
import dev.maynard.samples.bank.tpca.result.Level.Purpose;
import dev.maynard.samples.bank.tpca.result.Slice;
import dev.maynard.samples.bank.tpca.result.TpcaResult.Mode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javax.xml.parsers.DocumentBuilderFactory;
import org.HdrHistogram.Histogram;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Element;

class PageTest {
    @TempDir
    Path directory;

    private static String withoutGraphs(MadeUp run) {
        return TpcaPage.html(run.result(), List.of());
    }

    @Test
    void aSavedResultBecomesOnePageAndFourFiles() throws Exception {
        MadeUp search = new MadeUp();
        Path page = directory.resolve("new/page.html");

        Run run = Run.bank("report", search.savedIn(directory), "--report", page, "--graphs", directory);

        assertThat(run.status()).as(run.err()).isZero();
        String html = Files.readString(page);
        assertThat(html)
                .contains("900.00 <span>tpsA</span>", "unaudited", "5.00 per tpsA", "11.0% above the measured")
                .doesNotContain("<script", "src=", "<link", "NaN", "undefined")
                .isEqualTo(TpcaPage.html(search.result()));
        assertThat(graph("load", html)).contains("50% load", "80% load", "100% load", "Model");
        assertThat(graph("distribution", html)).contains("14.0 ms", "25.3 ms", "121 ms");
        assertThat(graph("throughput", html)).contains("warm-up", "Running average, 60 s");
        assertThat(graph("response-time", html)).contains("warm-up", "90% of each 5 s");
    }

    /** The words in a graph's file, which must be well formed and the same as in the page. */
    private String graph(String name, String html) throws Exception {
        Path file = directory.resolve(name + ".svg");
        Element svg = DocumentBuilderFactory.newDefaultNSInstance()
                .newDocumentBuilder()
                .parse(file.toFile())
                .getDocumentElement();
        assertThat(svg.getNamespaceURI()).isEqualTo("http://www.w3.org/2000/svg");
        assertThat(html).contains(Files.readString(file).strip());
        return svg.getTextContent();
    }

    @Test
    void aRunThatBrokeARuleIsNotCalledTpsA() {
        MadeUp run = new MadeUp();
        run.kept = false;

        assertThat(withoutGraphs(run))
                .contains("900.00 <span>tps</span>", "Not qualified", "<li>At least 15 minutes", "no price per tpsA")
                .doesNotContain("900.00 tpsA", "Qualified.", "5.00 per");
    }

    @Test
    void anAcidTestThatFailedOrWasNotRunIsNotShownAsPassed() {
        MadeUp run = new MadeUp();
        run.verdict = Verdict.FAILED;
        assertThat(withoutGraphs(run)).contains("An ACID test failed").doesNotContainIgnoringCase("passed");
        run.verdict = Verdict.NOT_RUN;
        assertThat(withoutGraphs(run)).contains("Not run").doesNotContainIgnoringCase("passed");
    }

    @Test
    void textStaysTextAndPasswordsStayOut() {
        MadeUp run = new MadeUp();
        run.kept = false;
        run.text = "<b>\"Zoë\" & {{rate}}</b>";
        assertThat(withoutGraphs(run))
                .contains("&lt;b&gt;&quot;Zoë&quot; &amp; {{rate}}")
                .doesNotContain("<b>");

        run.text = "jdbc:postgresql:bank?password=s3cret";
        assertThat(withoutGraphs(run).split("id=\"configuration\"", -1)[1]).doesNotContain("s3cret");
    }

    @Test
    void aRunInWhichNothingCommittedStillHasAPage() {
        MadeUp run = new MadeUp();
        run.mode = Mode.SATURATED;
        run.kept = false;
        run.price = null;
        run.levels = List.of(MadeUp.level(Purpose.STEADY, 0, 5, 0, new Costs(null, null, null, null, null, null)));

        assertThat(TpcaPage.html(run.result()))
                .contains("Nothing committed</text>", "There is no prediction")
                .doesNotContain("NaN", "Infinity", "undefined", "Price");
    }

    @Test
    void theResultIsNeverOverwritten() throws IOException {
        Path saved = new MadeUp().savedIn(directory);
        String before = Files.readString(saved);

        Run run = Run.bank("report", saved, "--report", directory.resolve("./result.json"));

        assertThat(run.status()).isEqualTo(2);
        assertThat(saved).hasContent(before);
    }

    @Test
    void eachResponseFallsInTheBarForItsTime() {
        Histogram micros = new Histogram(3);
        micros.recordValueWithCount(1050, 3);
        micros.recordValue(10_500);

        List<double[]> steps = Graphs.steps(micros);

        assertThat(steps).hasSize(22);
        assertThat(steps.get(0)).containsExactly(new double[] {1, 75}, within(1e-9));
        assertThat(steps.get(20)).containsExactly(new double[] {10, 25}, within(1e-9));
    }

    @Test
    void aRunningMeanWeighsEachSliceByItsTransactions() {
        Timeline timeline =
                new Timeline(List.of(new Slice(1, 30, 2, 3), new Slice(2, 10, 6, 9), new Slice(3, 0, 0, 0)));

        assertThat(timeline.running(2)).containsExactly(new Slice(2, 20, 3, 9), new Slice(3, 5, 6, 9));
        assertThat(timeline.inAtMost(2).slices()).containsExactly(new Slice(2, 20, 3, 9), new Slice(3, 0, 0, 0));
    }
}
