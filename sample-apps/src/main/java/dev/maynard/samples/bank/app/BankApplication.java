package dev.maynard.samples.bank.app;

import dev.maynard.samples.bank.books.Transfers;
import org.springframework.boot.autoconfigure.SpringBootApplication;

/** All the wiring there is. The starter does the rest, from {@code bank/bank.properties}. */
@SpringBootApplication(scanBasePackageClasses = Transfers.class, proxyBeanMethods = false)
class BankApplication {}
