"""What every stage is made of: flat parts, their stock, joints, hardware and marks, and the steps that join them."""
