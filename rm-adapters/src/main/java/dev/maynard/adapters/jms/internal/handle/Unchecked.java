package dev.maynard.adapters.jms.internal.handle;

import jakarta.jms.IllegalStateException;
import jakarta.jms.IllegalStateRuntimeException;
import jakarta.jms.InvalidClientIDException;
import jakarta.jms.InvalidClientIDRuntimeException;
import jakarta.jms.InvalidDestinationException;
import jakarta.jms.InvalidDestinationRuntimeException;
import jakarta.jms.InvalidSelectorException;
import jakarta.jms.InvalidSelectorRuntimeException;
import jakarta.jms.JMSException;
import jakarta.jms.JMSRuntimeException;
import jakarta.jms.JMSSecurityException;
import jakarta.jms.JMSSecurityRuntimeException;
import jakarta.jms.MessageFormatException;
import jakarta.jms.MessageFormatRuntimeException;
import jakarta.jms.MessageNotWriteableException;
import jakarta.jms.MessageNotWriteableRuntimeException;
import jakarta.jms.ResourceAllocationException;
import jakarta.jms.ResourceAllocationRuntimeException;
import jakarta.jms.TransactionInProgressException;
import jakarta.jms.TransactionInProgressRuntimeException;
import jakarta.jms.TransactionRolledBackException;
import jakarta.jms.TransactionRolledBackRuntimeException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the classic API's exceptions into their twins in the simplified API. */
final class Unchecked {
    private interface Maker {
        JMSRuntimeException make(@Nullable String message, @Nullable String code, Throwable cause);
    }

    private record Twin(Class<? extends JMSException> checked, Maker unchecked) {}

    private static final List<Twin> TWINS = List.of(
            new Twin(IllegalStateException.class, IllegalStateRuntimeException::new),
            new Twin(InvalidClientIDException.class, InvalidClientIDRuntimeException::new),
            new Twin(InvalidDestinationException.class, InvalidDestinationRuntimeException::new),
            new Twin(InvalidSelectorException.class, InvalidSelectorRuntimeException::new),
            new Twin(JMSSecurityException.class, JMSSecurityRuntimeException::new),
            new Twin(MessageFormatException.class, MessageFormatRuntimeException::new),
            new Twin(MessageNotWriteableException.class, MessageNotWriteableRuntimeException::new),
            new Twin(ResourceAllocationException.class, ResourceAllocationRuntimeException::new),
            new Twin(TransactionInProgressException.class, TransactionInProgressRuntimeException::new),
            new Twin(TransactionRolledBackException.class, TransactionRolledBackRuntimeException::new));

    private Unchecked() {}

    static JMSRuntimeException from(JMSException error) {
        for (Twin twin : TWINS) {
            if (twin.checked().isInstance(error)) {
                return twin.unchecked().make(error.getMessage(), error.getErrorCode(), error);
            }
        }
        return new JMSRuntimeException(error.getMessage(), error.getErrorCode(), error);
    }
}
