package dev.maynard.queue.internal.jms.message;

import jakarta.jms.JMSException;
import jakarta.jms.TextMessage;
import org.jspecify.annotations.Nullable;

/** A message whose body is a string. */
public final class TextBodyMessage extends PlainMessage implements TextMessage {
    private @Nullable String text;

    public TextBodyMessage(@Nullable String text) {
        this.text = text;
    }

    @Override
    public void setText(@Nullable String text) throws JMSException {
        checkWritableBody();
        this.text = text;
    }

    @Override
    public @Nullable String getText() {
        return text;
    }

    @Override
    @Nullable
    Object body() {
        return text;
    }

    @Override
    public void clearBody() {
        super.clearBody();
        text = null;
    }
}
