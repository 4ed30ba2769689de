package dev.maynard.testkit.simulator.run;

import dev.maynard.dtm.operations.ServiceReport.LogReport;
import dev.maynard.testkit.simulator.resources.Address;
import dev.maynard.testkit.simulator.resources.Client;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The process in which a {@link Request} runs. */
public interface Requester extends Client {
    /** The resources that it has registered. */
    List<Address.Pool> pools();

    LogReport log();

    /** Runs background tasks while there are any and the condition holds, even in a dead process. */
    void workWhile(BooleanSupplier condition);
}
