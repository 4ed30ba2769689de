package dev.maynard.acms;

import static org.assertj.core.api.Assertions.assertThat;

import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Caller;
import dev.maynard.acms.outcome.Turn;
import dev.maynard.acms.procedure.ProcedureServer;
import dev.maynard.acms.procedure.Refusal;
import dev.maynard.acms.procedure.ServerLimits;
import dev.maynard.acms.workspace.Label;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import java.math.BigDecimal;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The examples of the monitor's manual. */
class ManualTest {
    record Loan(
            @NotBlank String customer,
            @Positive @Digits(integer = 9, fraction = 2) BigDecimal amount) {}

    record Offer(Loan loan, BigDecimal rate) {}

    record Decision(@Label("I accept the offer") boolean accepted) {}

    /** Stands for something that is costly to make, and not safe for threads. */
    static final class RateEngine {
        Offer price(Loan loan) {
            return new Offer(loan, new BigDecimal("4.5"));
        }

        void close() {}
    }

    @RegisterExtension
    final Stage stage = new Stage().on(Engine.H2);

    private void book(Offer offer) throws SQLException {
        stage.write(offer.loan().customer() + " at " + offer.rate());
    }

    private static Offer requireAcceptance(Offer offer, Decision decision) {
        if (!decision.accepted()) throw new Refusal("accepted", "Accept the offer, or cancel.");
        return offer;
    }

    @Test
    void aLoanIsOfferedAndBooked() {
        var rates = ProcedureServer.named("rates", RateEngine::new).terminatedBy(RateEngine::close);
        var confirm = Exchange.named("confirm", Offer.class, Decision.class).showing(Offer.class, offer -> offer);

        var lend = Task.taking(Loan.class)
                .process(rates, Offer.class, RateEngine::price)
                .exchange(confirm, Offer.class, ManualTest::requireAcceptance)
                .perform(this::book)
                .named("lend");

        var loans = Application.named("loans")
                .task(lend, Access.roles("OFFICER").audited())
                .servers("rates", ServerLimits.between(1, 4));

        TransactionService service = stage.service;
        EnlistingDataSource database = stage.database;
        try (Monitor monitor =
                Monitor.builder(service, database).application(loans).start()) {
            Agent agent = monitor.agent(Caller.named("officer-7", "OFFICER"));
            Turn<Offer> turn = agent.start("loans", lend, new Loan("C-1001", new BigDecimal("5000")));
            agent.answer("loans", lend, turn.conversation(), turn.step(), new Decision(true));
        }

        assertThat(stage.notes()).containsExactly("C-1001 at 4.5");
    }
}
