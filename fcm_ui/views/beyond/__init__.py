"""What the page on context trees and mixtures alone uses."""
