package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Exchange;
import dev.maynard.acms.Task;
import dev.maynard.acms.workspace.Label;
import dev.maynard.acms.workspace.Nothing;
import dev.maynard.samples.bank.books.Bookkeeper;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.Digits;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.PositiveOrZero;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;

/** A conversation of two forms. Nothing is written to the books until the second is answered. */
final class OpenAccount {
    record Customer(
            @Label("Full name")
            @NotBlank
            @Size(max = 100)
            @Pattern(regexp = "\\P{Cc}*", message = "must be one line of text")
            String name,

            @NotBlank @Email @Size(max = 254) String email,
            @Positive int branch) {}

    record Deposit(
            @Label(value = "First deposit", hint = "It may be zero.")
            @PositiveOrZero
            @DecimalMax(Limits.MAX_AMOUNT)
            @Digits(integer = 10, fraction = 2)
            BigDecimal deposit) {}

    record Request(Customer customer, BigDecimal deposit) {}

    record Opened(int account, @Label("Full name") String name, int branch, BigDecimal balance) {}

    private OpenAccount() {}

    static Task<Nothing, Opened> task(Bookkeeper books) {
        Exchange<Customer, Deposit> deposit =
                Exchange.named("deposit", Customer.class, Deposit.class).showing(Customer.class, customer -> customer);
        return Task.taking(Nothing.class)
                .exchange("customer", Customer.class)
                .perform(customer -> books.requireBranch(customer.branch()))
                .exchange(deposit, Request.class, (customer, form) -> new Request(customer, form.deposit()))
                .process(Opened.class, (Request request) -> open(request, books))
                .named("open-account")
                .titled("Open an account")
                .described("Asks for the customer, and then for a first deposit.");
    }

    private static Opened open(Request request, Bookkeeper books) {
        Customer customer = request.customer();
        int account = books.open(customer.branch(), customer.name(), customer.email(), request.deposit());
        return new Opened(account, customer.name(), customer.branch(), books.balance(account));
    }
}
