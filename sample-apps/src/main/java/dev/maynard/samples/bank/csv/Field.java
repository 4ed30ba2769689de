package dev.maynard.samples.bank.csv;

import java.text.Normalizer;
import java.util.Currency;
import java.util.Locale;
import java.util.Optional;

/** The three columns that make a transfer, in their order when there is no header. */
enum Field {
    FROM,
    TO,
    AMOUNT;

    private static final int MAX_NAME_LENGTH = 40;

    /** Knows "FROM", "from_account" and "Amount (EUR)", but not "Amount (cents)". */
    static Optional<Field> named(String heading) {
        if (heading.length() > MAX_NAME_LENGTH) return Optional.empty();
        String name = Normalizer.normalize(heading, Normalizer.Form.NFKC)
                .toUpperCase(Locale.ROOT)
                .replaceAll("[\\s_\\-:#.()\\[\\]\\p{Sc}]", "");
        if (name.matches("FROM(ACCOUNT)?|ACCOUNTFROM")) return Optional.of(FROM);
        if (name.matches("TO(ACCOUNT)?|ACCOUNTTO")) return Optional.of(TO);
        boolean amount = name.equals("AMOUNT") || (name.startsWith("AMOUNT") && isCurrency(name.substring(6)));
        return amount ? Optional.of(AMOUNT) : Optional.empty();
    }

    private static boolean isCurrency(String code) {
        return Currency.getAvailableCurrencies().stream()
                .anyMatch(currency -> currency.getCurrencyCode().equals(code));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
