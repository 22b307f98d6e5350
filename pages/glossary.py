"""The words that the other pages use."""

import streamlit as st

from fcm_ui.page import Page

GROUPS = {
    "The model": {
        "Alphabet, r": "The symbols that can occur, and how many they are.",
        "Length, T": "The number of symbols in the sequence.",
        "Segment": "An unbroken stretch. A new record or a missing value starts another, and no "
        "context reaches across.",
        "Context": "The k symbols just before the one to predict.",
        "Order, k": "How many symbols a context holds.",
        "Smoothing, α": "A made-up count that each symbol starts with. Laplace used 1 and Jeffreys ½.",
        "Cost, or surprise": "−log₂ of the probability that the model gave the symbol that came.",
        "Bitrate, bps": "The mean cost, in bits per symbol. Guessing blindly costs log₂ r.",
        "Arithmetic or range coder": "Turns probabilities into a file of almost exactly that many bits.",
    },
    "Measuring": {
        "Lag": "The distance between two symbols.",
        "pami": "Partial auto mutual information: what a symbol tells about a later one, once those "
        "between are known.",
        "Cramér's ν": "How strongly two symbols a lag apart are linked, from 0 to about 1.",
        "Cohen's κ": "How much more often than by chance they are the same symbol.",
        "Replicate": "A fresh sequence drawn with the same k, α and T.",
        "Shuffle": "The same symbols in random order: what chance alone looks like.",
        "False peak": "The peak that pami gets from thin counts alone, near the lag where rʰ reaches T.",
        "Likelihood, ℓ(α)": "The logarithm of the probability of the whole sequence. α\\* is its peak.",
        "Nat": "The unit of ℓ: 1.44 bits.",
    },
    "Choosing": {
        "Two-step": "The paper's rule: k\\* is the lag where pami peaks, and α\\* is fitted there.",
        "Grid": "The paper's baseline: try every k with α = 0, 0.01, …, 1.",
        "Evidence": "The probability of the sequence under an order, averaged over α. Take the highest.",
        "Posterior": "How probable each order is, given the sequence.",
        "Optimum": "The lowest bitrate that any k and α give.",
        "AIC and BIC": "Classic rules that charge a fixed price for each probability to be learnt.",
        "Bayes ceiling": "The accuracy of a rule that is told how a study draws k and α.",
        "Calibrated": "Right 90% of the time when it says 90%.",
    },
}

Page("glossary", "What do the words mean?")
for column, (title, terms) in zip(st.columns(3, gap="large"), GROUPS.items(), strict=True):
    column.header(title, anchor=False)
    column.markdown("\n\n".join(f"**{term}.** {meaning}" for term, meaning in terms.items()))
st.caption(
    "“The paper” is Contente, Martins, Pinho and Gouveia, *A two-step sequential approach for "
    "hyperparameter selection in finite context models*."
)
