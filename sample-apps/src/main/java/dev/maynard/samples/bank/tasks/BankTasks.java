package dev.maynard.samples.bank.tasks;

import dev.maynard.acms.Application;
import dev.maynard.acms.access.Access;
import dev.maynard.acms.access.Menu;
import dev.maynard.samples.bank.books.Bookkeeper;
import dev.maynard.samples.bank.books.RefusedException;
import dev.maynard.samples.bank.storage.Location;

/** The application {@code bank}: who may run each task, and where the menus show it. */
public final class BankTasks {
    public static final String TELLER = "TELLER";
    public static final String SUPERVISOR = "SUPERVISOR";

    private static final String NAME = "bank";

    private BankTasks() {}

    public static Application application(Bookkeeper books, Location location) {
        Access staff = Access.roles(TELLER, SUPERVISOR);
        return Application.named(NAME)
                .task(DebitCredit.task(books), staff)
                .task(TransferOrder.task(books), staff)
                .task(Inquiry.task(books), staff)
                .task(OpenAccount.task(books), staff)
                .task(Scale.task(location), staff)
                .task(WriteOff.task(books), Access.roles(SUPERVISOR).confirmingPassword())
                .refusing(RefusedException.class);
    }

    public static Menu menu() {
        return Menu.named("counter")
                .titled("Counter")
                .task(NAME, "debit-credit")
                .task(NAME, "transfer")
                .task(NAME, "balance")
                .task(NAME, "open-account")
                .menu(Menu.named("back-office").task(NAME, "chart").task(NAME, "write-off"));
    }
}
