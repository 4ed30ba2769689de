package dev.maynard.spring;

/** Tells a slip of the finger from another word. */
final class Spelling {
    private static final int MAX_SLIPS = 2;

    private Spelling() {}

    /** Whether at most two insertions, deletions or replacements turn one text into the other. */
    static boolean alike(String typed, String known) {
        return alike(typed, known, MAX_SLIPS);
    }

    private static boolean alike(String typed, String known, int slips) {
        int same = 0;
        while (same < typed.length() && same < known.length() && typed.charAt(same) == known.charAt(same)) {
            same++;
        }
        String a = typed.substring(same);
        String b = known.substring(same);
        if (a.isEmpty() || b.isEmpty()) {
            return a.length() + b.length() <= slips;
        }
        return slips > 0
                && (alike(a.substring(1), b, slips - 1)
                        || alike(a, b.substring(1), slips - 1)
                        || alike(a.substring(1), b.substring(1), slips - 1));
    }
}
