package dev.maynard.samples.bank.tpca.terminal;

import java.math.BigDecimal;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** One debit/credit, as a teller enters it. The history keeps its reference. */
public record Slip(String reference, int account, int teller, int branch, long cents) {
    private static final int MIN_BYTES = 100;
    private static final String PADDING = "x".repeat(MIN_BYTES);
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    public BigDecimal delta() {
        return BigDecimal.valueOf(cents, 2);
    }

    /** The request's body. TPC-A asks for 100 bytes of data, so JSON's own names and marks come on top. */
    public String json() {
        return "{\"account\":" + account + ",\"teller\":" + teller + ",\"branch\":" + branch + ",\"delta\":" + delta()
                + ",\"reference\":\"" + reference + "\",\"padding\":\"" + PADDING.substring(reference.length()) + "\"}";
    }

    /** Whether a reply repeats the four fields and gives a balance, as TPC-A requires. */
    boolean isAnsweredBy(byte[] reply) {
        try {
            JsonNode fields = JSON.readTree(reply);
            return fields.path("account").asInt(0) == account
                    && fields.path("teller").asInt(0) == teller
                    && fields.path("branch").asInt(0) == branch
                    && fields.path("delta").asDecimal(BigDecimal.ZERO).compareTo(delta()) == 0
                    && fields.path("balance").isNumber();
        } catch (JacksonException e) {
            return false;
        }
    }
}
