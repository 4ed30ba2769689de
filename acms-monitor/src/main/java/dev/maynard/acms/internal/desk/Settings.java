package dev.maynard.acms.internal.desk;

import dev.maynard.acms.access.Menu;
import dev.maynard.acms.access.UserProfile;
import dev.maynard.acms.demarcation.Demarcation;
import dev.maynard.adapters.jdbc.EnlistingDataSource;
import dev.maynard.dtm.TransactionService;
import jakarta.validation.Validator;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** What a monitor was built with. */
public record Settings(
        TransactionService service,
        EnlistingDataSource database,
        Validator validator,
        Demarcation demarcation,
        UnaryOperator<Runnable> taskDecorator,
        Clock clock,
        @Nullable Menu menu,
        List<UserProfile> profiles,
        Duration keyLifetime,
        Duration auditRetention,
        int maxConversationsPerUser,
        Duration shutdownGrace) {}
