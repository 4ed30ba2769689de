package dev.maynard.spring;

import org.jspecify.annotations.Nullable;

/**
 * How to reach one database, with the names of the properties that an error should point to.
 *
 * @param className the driver's class, or null to take the one that the URL implies
 */
record Login(
        String urlProperty,
        @Nullable String url,
        @Nullable String username,
        @Nullable String password,
        String classProperty,
        @Nullable String className) {

    /** Leaves out the URL as well as the password, since it can hold one. */
    @Override
    public String toString() {
        return urlProperty;
    }
}
