package dev.maynard.benchmarks.behaviour;

import jakarta.transaction.TransactionManager;
import jakarta.transaction.TransactionSynchronizationRegistry;
import jakarta.transaction.UserTransaction;

/** The transaction manager under test. */
record Subject(
        boolean isMaynard,
        TransactionManager manager,
        UserTransaction user,
        TransactionSynchronizationRegistry registry) {}
