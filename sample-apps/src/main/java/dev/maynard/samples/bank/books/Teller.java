package dev.maynard.samples.bank.books;

import jakarta.persistence.Entity;

/** The sum of the accounts that one teller serves. */
@Entity
class Teller extends Balance {}
