"""The types of array that a kernel can take. A kernel is compiled for those in its annotations.

Each type is annotated with its element type and its number of axes. A *row* has one axis and a
*table* has two. Both must be C-contiguous.
"""

from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

ByteRow = Annotated[NDArray[Any], np.uint8, 1]
ByteTable = Annotated[NDArray[Any], np.uint8, 2]
Int16Row = Annotated[NDArray[Any], np.int16, 1]
Int16Table = Annotated[NDArray[Any], np.int16, 2]
Int32Row = Annotated[NDArray[Any], np.int32, 1]
Int32Table = Annotated[NDArray[Any], np.int32, 2]
IntRow = Annotated[NDArray[Any], np.int64, 1]
IntTable = Annotated[NDArray[Any], np.int64, 2]
PositionRow = Annotated[NDArray[Any], np.uint16, 1]
PositionTable = Annotated[NDArray[Any], np.uint16, 2]
HashRow = Annotated[NDArray[Any], np.uint64, 1]
# The element type of an array of bit masks is left open here, and `Kernel.mask` sets it.
MaskRow = Annotated[NDArray[Any], None, 1]
MaskTable = Annotated[NDArray[Any], None, 2]
