"""What the live views share: the scripts, the styles, and the HTML that holds them."""
