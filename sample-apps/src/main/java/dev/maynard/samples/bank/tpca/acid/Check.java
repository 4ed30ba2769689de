package dev.maynard.samples.bank.tpca.acid;

import dev.maynard.samples.bank.console.Text;
import dev.maynard.samples.bank.tpca.result.Finding;
import dev.maynard.samples.bank.tpca.result.Finding.Verdict;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** One ACID test's name, and the ways that it can end. */
record Check(String property, String test) {
    Finding passed(String detail) {
        return new Finding(property, test, Verdict.PASSED, detail);
    }

    Finding failed(String detail) {
        return new Finding(property, test, Verdict.FAILED, detail);
    }

    Finding notRun(String why) {
        return new Finding(property, test, Verdict.NOT_RUN, why);
    }

    /** A bank that gives an error where the test needs an answer has failed the test. */
    Finding attempt(Supplier<Finding> body) {
        try {
            return body.get();
        } catch (CompletionException | IllegalStateException e) {
            return failed("The test could not go on: " + Text.reason(e) + ".");
        }
    }
}
