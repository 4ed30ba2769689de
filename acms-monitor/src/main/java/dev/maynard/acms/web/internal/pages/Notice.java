package dev.maynard.acms.web.internal.pages;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a redirect tells the next page. Only the name travels, so no link can put words on a page. */
enum Notice {
    SIGNED_OFF("You have signed off."),
    EXPIRED("Your session had ended, so what you just sent was not acted on. Sign on again."),
    DISPLACED("You were signed off here, because you signed on somewhere else."),
    CANCELLED("The task was cancelled. What its earlier steps saved stays."),
    MOVED_ON("That step had been answered already, so what you just sent was not used. This is where the task stands."),
    REPEATED("This form had been sent already. It ran only once.");

    static final String PARAMETER = "notice";

    private final String text;

    Notice(String text) {
        this.text = text;
    }

    String at(String path) {
        return path + "?" + PARAMETER + "=" + code();
    }

    static String textOf(@Nullable String code) {
        for (Notice notice : values()) {
            if (notice.code().equals(code)) return notice.text;
        }
        return "";
    }

    private String code() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
