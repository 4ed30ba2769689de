package dev.maynard.samples.bank.funds;

import dev.maynard.acms.workspace.Label;
import dev.maynard.samples.bank.books.Money;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;

/** What the customer asked for, as a clerk copies it from the customer's slip. */
record Instruction(
        @Label("From account") @Positive int account,

        @Label(value = "Amount", hint = "10,000.00 or more needs a supervisor.")
        @Positive
        @DecimalMax("1000000000.00")
        @Digits(integer = 10, fraction = 2)
        BigDecimal amount,

        @Label("Payee's name")
        @NotBlank
        @Size(max = 70)
        @Pattern(regexp = "\\P{Cc}*", message = "must be one line of text")
        String payee,

        @Label(value = "Payee's bank", hint = "Its routing number, of nine digits.")
        @Pattern(regexp = "[0-9]{9}", message = "must be nine digits")
        String payeeBank,

        @Label("Payee's account") @Pattern(regexp = "[A-Za-z0-9]{1,34}", message = "must be 1 to 34 letters and digits")
        String payeeAccount,

        @Label(value = "Urgent", hint = "Handled and sent before routine payments.")
        boolean urgent) {

    private static final BigDecimal LARGE = new BigDecimal("10000.00");

    String inWords() {
        return "%s%s from account %s to %s (%s at %s)"
                .formatted(urgent ? "an urgent " : "", Money.format(amount), account, payee, payeeAccount, payeeBank);
    }

    boolean isLarge() {
        return amount.compareTo(LARGE) >= 0;
    }

    /** From 0 to 9: the amount's digits before the point. */
    int magnitude() {
        return Math.max(0, Math.min(9, amount.precision() - amount.scale()));
    }
}
